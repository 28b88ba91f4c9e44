# Argo CD heeds the annotations in kept/, so it applies that too.
kustomize:
  components: [kept]
