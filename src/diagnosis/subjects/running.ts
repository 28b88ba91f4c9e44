import type { Subject } from "./subject.ts";

export const RUNNING = {
  title: "Running, but not well",
  note: "The job is `RUNNING`, and has a problem that you must usually fix yourself. Firesteel removes the diagnosis once the problem is gone.",
  reasons: {
    TooFewExecutors: {
      meaning: "Fewer executors run than the spec asks for, and Firesteel has found no cause.",
      remedy:
        "See whether the program sets spark.executor.instances itself, which outranks the spec. Give the program and the spec the same number.",
    },
    ExecutorsUnused: {
      meaning: "The program sets a local master, or starts no SparkContext.",
      remedy:
        "Take .master(...) or setMaster(...) out of the program. If the job is meant to run in one pod, set spec.master to local[*].",
    },
    DriverLingering: {
      meaning: "The program's `main` has returned, and other threads keep the driver alive.",
      remedy:
        "If the other threads have done their work, shut those threads or their pool down at the end of main, or call System.exit(0) there. If the threads still use Spark, make main wait for them.",
    },
    StreamingQueryFailed: {
      meaning: "A streaming query has died, and the driver lives on.",
      remedy:
        "The query's stack trace is in the driver's log: kubectl logs {pod}. To have the job restarted when a query dies, set spec.onStreamFailure to Fail and spec.supervise to true.",
    },
  },
} as const satisfies Subject;
