import type { Rule } from "./rule.ts";

const HEAP =
  /^(Terminating due to |# )?java\.lang\.OutOfMemoryError: (Java heap space|GC overhead)|^org\.apache\.spark\.memory\.SparkOutOfMemoryError|^\S+SparkException: Job aborted.*java\.lang\.OutOfMemoryError: (Java heap space|GC overhead)/;

const powerOfTwoAbove = (mebibytes: number): string =>
  String(Math.min(2047, 2 ** Math.ceil(Math.log2(mebibytes * 1.5))));

export const MEMORY: Rule[] = [
  {
    sign: "A broadcast does not fit into the driver",
    match: /^\S+(Exception|Error): .{0,80}Not enough memory to build and broadcast/,
    reason: "DriverOutOfHeap",
    says: "a table was too large to broadcast",
    remedy:
      "Set spark.sql.autoBroadcastJoinThreshold to -1 and take broadcast hints off that table, or raise {driverHeap}.",
  },
  {
    sign: "`OutOfMemoryError: Java heap space` in a task",
    match: HEAP,
    when: { role: /executor/ },
    reason: "ExecutorOutOfHeap",
    says: "an executor's Java heap was exhausted",
  },
  {
    sign: "`OutOfMemoryError: Java heap space` in the driver",
    match: HEAP,
    reason: "DriverOutOfHeap",
    says: "its Java heap was exhausted",
  },
  {
    sign: "`OutOfMemoryError: Direct buffer memory`",
    match: /^(java\.lang\.OutOfMemoryError: .*irect buffer memory|\S+\.OutOfDirectMemoryError)/,
    reason: "ProgramFailed",
    says: "{where} ran out of direct memory",
    remedy: "Raise -XX:MaxDirectMemorySize in spec.{role}.javaOptions, and raise {taskOverhead} too.",
  },
  {
    sign: "`OutOfMemoryError: Metaspace`",
    match: /^java\.lang\.OutOfMemoryError: (Metaspace|Compressed class space)/,
    reason: "ProgramFailed",
    says: "{where} ran out of room for classes",
    remedy: "Raise or remove -XX:MaxMetaspaceSize in spec.{role}.javaOptions. A larger heap does not help.",
  },
  {
    sign: "A broadcast is over Spark's limit",
    match: /^\S+Exception: .{0,80}Cannot broadcast the table (that is larger|over)/,
    reason: "ResultTooLarge",
    says: "a table is over Spark's limit for a broadcast",
    remedy:
      "Set spark.sql.autoBroadcastJoinThreshold to -1, and take broadcast hints off that table. More memory does not help.",
  },
  {
    sign: "`spark.driver.maxResultSize`",
    match:
      /^\S+Exception: .*Total size of serialized results.* is bigger than spark\.driver\.maxResultSize \((?<limit>[\d.]+ \w+)\)/,
    reason: "ResultTooLarge",
    says: "the results of one action were over the limit of {limit}",
    remedy:
      "Write the result out instead of collecting it, or raise spark.driver.maxResultSize above {limit}, and spec.driver.memory to twice the new limit.",
  },
  {
    sign: "`spark.rpc.message.maxSize`",
    match:
      /^\S+Exception: .*Serialized task \S+ was (?<bytes>\d+) bytes, which exceeds max allowed: spark\.rpc\.message\.maxSize/,
    reason: "ResultTooLarge",
    says: "a task of {bytes} bytes was too large to send",
    remedy: "Broadcast the large value or read it from a file, or set spark.rpc.message.maxSize to {size}.",
    values: ({ bytes }) => ({ size: powerOfTwoAbove(Number(bytes) / 2 ** 20) }),
  },
  {
    sign: "Kryo's buffer overflows",
    match: /^\S+Exception: .{0,60}Kryo serialization failed: Buffer overflow/,
    reason: "ResultTooLarge",
    says: "an object was too large for Kryo's buffer",
    remedy: "Raise spark.kryoserializer.buffer.max, to at most 2047m.",
  },
  {
    sign: "`MemoryError` in a Python worker",
    match: /^(MemoryError|numpy\S+MemoryError)\b/,
    within: /Lost task |Python worker/,
    reason: "PythonWorkerCrashed",
    says: "a Python worker ran out of memory",
    remedy: "Raise spark.executor.pyspark.memory, or use more and smaller partitions.",
  },
  {
    sign: "Python worker exited unexpectedly",
    match: /^\S+Exception: .{0,60}Python worker exited unexpectedly/,
    reason: "PythonWorkerCrashed",
    says: "a Python worker died",
  },
];
