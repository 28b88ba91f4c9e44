apiVersion: v1
kind: Namespace
metadata:
  name: firesteel
  labels:
    pod-security.kubernetes.io/enforce: restricted
  # Applications may be in it too.
  annotations:
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    kustomize.toolkit.fluxcd.io/prune: disabled
