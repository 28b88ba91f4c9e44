import type { Subject } from "./subject.ts";

export const MOVING_IN = {
  title: "After moving from kubeflow/spark-operator",
  note: "See [the steps of the move](../start/migration.md). `firesteel rerun` starts only an application. To start a schedule or a Connect server, [set an annotation](../start/migration.md#leftalone).",
  reasons: {
    LeftAlone: {
      meaning:
        "kubeflow/spark-operator ignored this application, schedule or Connect server, so Firesteel does not start the object either.",
      remedy:
        "To start the object, edit its spec, or give the annotation firesteel.dev/rerun a new value. Otherwise delete the object.",
    },
    ExecutorsLackSettings: {
      meaning: "kubeflow/spark-operator started this driver. New executors lack the settings that its webhook added.",
      remedy:
        "Executors from before the move have all their settings. If the job may start more executors, restart the job: give the annotation firesteel.dev/rerun a new value.",
    },
  },
} as const satisfies Subject;
