import type { Subject } from "./subject.ts";

const OUTSIDE_THE_HEAP = "Python, native and off-heap memory count against the overhead, not against the heap.";

export const MEMORY = {
  title: "Memory",
  note: "With [`restartPolicy.onOutOfMemory`](life-cycle.md#more-memory-after-running-out), a retry gets more memory after `DriverOutOfHeap`, `ExecutorOutOfHeap`, `DriverOOMKilled` or `ExecutorOOMKilled`.",
  reasons: {
    DriverOutOfHeap: {
      meaning: "The driver's Java heap was exhausted.",
      remedy: "Raise {driverHeap}, or collect less data on the driver.",
    },
    ExecutorOutOfHeap: {
      meaning: "An executor's Java heap was exhausted.",
      remedy: "Raise {executorHeap}, or use more and smaller partitions.",
    },
    DriverOOMKilled: {
      meaning: "The driver's container reached its memory limit, and Linux killed the container.",
      remedy: `Raise {driverOverhead}: ${OUTSIDE_THE_HEAP}`,
    },
    ExecutorOOMKilled: {
      meaning: "An executor's container reached its memory limit, and Linux killed the container.",
      remedy: `Raise {executorOverhead}: ${OUTSIDE_THE_HEAP}`,
    },
    PythonWorkerCrashed: {
      meaning: "A Python worker died, or ran out of memory.",
      remedy:
        "If the worker was killed for memory, raise {taskOverhead}. To see a crash in native code, set spark.python.worker.faulthandler.enabled to true.",
    },
    ResultTooLarge: {
      meaning: "A result, a task or a record is over one of Spark's limits.",
      remedy: "Raise the limit that the message names.",
    },
  },
} as const satisfies Subject;
