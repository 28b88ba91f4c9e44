import type { Subject } from "./subject.ts";

export const OPT_OUT = "To run without an event log, set spark.eventLog.enabled to false in spec.sparkConf.";

export const PROGRAM = {
  title: "The program and what it uses",
  reasons: {
    ProgramFailed: {
      meaning: "The driver exited with an error. The message has the innermost exception and its place in your code.",
      remedy: "Read the driver's log: kubectl logs {pod}.",
    },
    TaskNotSerializable: {
      meaning: "A function that runs on the executors uses an object that cannot be sent there.",
      remedy:
        "Let the function create the unserialisable object itself, once for each partition with mapPartitions or foreachPartition, or copy the values that the function needs into local variables.",
    },
    DependencyMissing: {
      meaning: "A class, module, connector or JDBC driver is not in the image or the manifest.",
      remedy: "Add the missing jar to spec.deps.packages or spec.deps.jars, or pack it into your own jar or image.",
    },
    VersionMismatch: {
      meaning: "The job was built for another Scala, Java, Python, Spark, Hadoop or library than it runs on.",
      remedy: "Build the job for the versions in spec.image, or choose an image that has the job's versions.",
    },
    StorageDenied: {
      meaning: "A bucket, a file system, a database or a volume denied the job access.",
      remedy: "Give the job's identity the access that the message names.",
    },
    EventLogUnwritable: {
      meaning: "The [store for event logs](../how-to/history.md) is down, refuses the driver, or cannot be reached.",
      remedy: `Check the store, and the chart's history values. ${OPT_OUT}`,
    },
    DiskFull: {
      meaning: "A volume or the node's disk is full.",
      remedy: "Give the pod a larger volume at the path that is full, in spec.volumes.",
    },
    OutputLost: {
      meaning:
        "Executors have written files into their own pods, so the files are lost with the pods. The job still succeeds. Firesteel [cannot always detect this mistake](../design/diagnosis.md#output-that-stays-in-the-executors).",
      remedy:
        "Write to a URL such as s3a://bucket/path, or mount one shared volume at the output path in the driver and the executors.",
    },
    KerberosFailed: {
      meaning: "The job could not log in to Kerberos, or has no ticket.",
      remedy: "Check spec.kerberos.principal, spec.kerberos.keytabSecret and spec.kerberos.krb5ConfigMap.",
    },
    ServiceUnreachable: {
      meaning: "A server that the program calls is unknown, does not answer or is not trusted.",
      remedy: "Check the server's address and port, that the server is up, and the namespace's NetworkPolicies.",
    },
    ExecutorsFailing: {
      meaning: "Executors failed. The message has their count and their cause, as far as it is known.",
      remedy: "Set spec.executor.deleteOnTermination to false to keep the failed pods, and read their logs.",
    },
  },
} as const satisfies Subject;
