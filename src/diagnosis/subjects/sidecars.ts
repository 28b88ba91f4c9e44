import type { Subject } from "./subject.ts";

export const SIDECARS = {
  title: "After the driver has succeeded",
  note: "[A sidecar](life-cycle.md#sidecars) is an extra container in the driver's pod. Only Spark's own container decides whether the job has succeeded.",
  reasons: {
    SidecarRunning: {
      meaning: "A sidecar has not ended yet, so the driver's pod still holds its CPU and memory.",
      remedy:
        "Let the sidecar finish. If it never ends by itself, run kubectl delete pod {pod}, and name the sidecar in the annotation firesteel.dev/stop-sidecars in spec.driver.annotations.",
    },
    SidecarFailed: {
      meaning: "A sidecar exited with an error or was stopped, so its work may be incomplete.",
      remedy: "Check the sidecar's results. Its log may say why it ended: kubectl logs {pod} --all-containers.",
    },
  },
} as const satisfies Subject;
