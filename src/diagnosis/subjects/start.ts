import type { Subject } from "./subject.ts";

export const START = {
  title: "Before the program runs",
  reasons: {
    UploadMissing: {
      meaning: "No files came from `firesteel submit` for five minutes.",
      remedy: "Submit again. For a job that restarts by itself, put its large files at a URL or into the image.",
    },
    InitContainerFailed: {
      meaning: "An init container, which runs in the pod before Spark starts, exited with an error.",
      remedy: "Read that container's log: kubectl logs {pod} -c {container}.",
    },
    ContainerCannotStart: {
      meaning: "The container's command cannot be run.",
      remedy:
        'Check that spec.image is a Spark image, with an entrypoint that takes the argument "driver", and that no volume hides the entrypoint.',
    },
    InterpreterMissing: {
      meaning: "The image has no Python.",
      remedy: "Set {image} to an image that has Python.",
    },
    MainClassNotFound: {
      meaning: "The jar names no main class, or does not contain the class that you named.",
      remedy: "Check spec.mainClass, package included, and that the jar in spec.mainApplicationFile has that class.",
    },
    FileNotFound: {
      meaning: "The main file or a dependency is not in the container.",
      remedy:
        "Check the path given as spec.mainApplicationFile or spec.deps. A local:// file must be in the image or on a mounted volume. With spec.sparkConfigMap and a file in the WORKDIR of your own image, state that directory as workingDir in spec.driver.template.",
    },
    DependencyDownloadFailed: {
      meaning: "The driver could not fetch a URL or a package.",
      remedy:
        "Check the address given as spec.mainApplicationFile or spec.deps. The driver's pod must be able to reach that address, and be allowed to read the file.",
    },
    DriverForbidden: {
      meaning:
        "The driver's service account may not manage pods. [spark-rbac.yaml](../../examples/spark-rbac.yaml) creates an account with the rights that a driver needs.",
      remedy:
        "Set spec.driver.serviceAccount to an account that may manage pods, configmaps, services and persistentvolumeclaims in this namespace.",
    },
    ApiServerUnreachable: {
      meaning: "The driver could not reach the API server.",
      remedy: "Check the namespace's NetworkPolicies, and any mesh or firewall on the way to kubernetes.default.svc.",
    },
  },
} as const satisfies Subject;
