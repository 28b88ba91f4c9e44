import type { Subject } from "./subject.ts";

export const MOVING_IN = {
  title: "After moving from kubeflow/spark-operator",
  note: "See [the steps of the move](../start/migration.md).",
  reasons: {
    LeftAlone: {
      meaning:
        "The earlier operator ignored this application, schedule or Connect server, so Firesteel does not start it.",
      remedy:
        "To start it, edit its spec, or give the annotation firesteel.dev/rerun a new value. Otherwise delete it.",
    },
    ExecutorsLackSettings: {
      meaning: "An adopted driver starts new executors without what the earlier operator's webhook added to them.",
      remedy:
        "Executors from before the move are complete. If the job may start others, restart it: give the annotation firesteel.dev/rerun a new value.",
    },
  },
} as const satisfies Subject;
