# What must outlast the operator. A component, so that Argo CD and an overlay can add it to the folder above.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - namespace.yaml
  - kept.yaml
