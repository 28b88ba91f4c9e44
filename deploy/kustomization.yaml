# The operator alone, so that `kubectl delete -k` removes no application. Apply kept/ first: docs/start/install.md#with-kubectl
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - firesteel.yaml
# No image is published. Point this at the one that you built.
images:
  - name: firesteel
    newName: firesteel
