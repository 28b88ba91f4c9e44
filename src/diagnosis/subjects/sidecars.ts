import type { Subject } from "./subject.ts";

export const SIDECARS = {
  title: "After the driver has succeeded",
  note: "The state follows the Spark container alone. See [Sidecars](life-cycle.md#sidecars).",
  reasons: {
    SidecarRunning: {
      meaning: "A sidecar has not ended yet, so the driver's pod still holds its CPU and memory.",
      remedy:
        "Let it finish. If it never ends by itself, run kubectl delete pod {pod}, and name it in the annotation firesteel.dev/stop-sidecars in spec.driver.annotations.",
    },
    SidecarFailed: {
      meaning: "A sidecar exited with an error or was stopped, so its work may be incomplete.",
      remedy: "Check what it was to deliver. Its log may say why it ended: kubectl logs {pod} --all-containers.",
    },
  },
} as const satisfies Subject;
