import type { Subject } from "./subject.ts";

export const MANIFEST = {
  title: "The manifest",
  note: "If Spark is sure to refuse a setting, Firesteel [warns you before the job starts](foreseen.md).",
  reasons: {
    InvalidSpec: {
      meaning:
        "A field of the manifest, or a line of a properties file, has a mistake. `firesteel render FILE` finds the same mistake without a cluster. A corrected properties file takes effect only after `firesteel rerun NAME`.",
      remedy: "Correct the field and apply the manifest again.",
    },
    EditRefused: {
      meaning: "Firesteel has refused [an edit with a mistake](life-cycle.md#an-edit-with-a-mistake).",
      remedy:
        "Correct the field, or undo the edit. A running driver is left alone, but no further attempt starts until the spec is valid again.",
    },
    SubmissionRefused: {
      meaning:
        "The API server or an admission policy refused the driver's pod, an executor's pod or another object of the job. See also [OpenShift](../start/install.md#openshift).",
      remedy: "Change what the API server names, and apply the manifest again.",
    },
    SettingRefused: {
      meaning: "Spark or its JVM refused a setting.",
      remedy: "Correct the setting that the message names.",
    },
  },
} as const satisfies Subject;
