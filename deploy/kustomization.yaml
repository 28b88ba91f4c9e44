apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - namespace.yaml
  - firesteel.yaml
# No image is published. Point this at the one that you built.
images:
  - name: firesteel
    newName: firesteel
