// Each takes no more than its heap or its own stated limit, because the local node enforces none.
import { merge } from "../../support/specs.ts";
import { BOTH, EVERY_LAYOUT, OLD, withSecret } from "../parts.ts";

const FILL_HEAP = "new long[(int) (Runtime.getRuntime().maxMemory() / 4)].length";
const ONE_TRY = { "spark.task.maxFailures": "1" };

/** The executor dies once it holds the shuffle's files, and its successor cannot fetch them. */
function losingShuffle(death) {
  return {
    java: `
      sc.parallelize(List.of(1, 2), 1).repartition(2).map(row -> {
        if (SparkEnv.get().executorId().equals("1")) return ${death};
        return row;
      }).count();`,
    executors: 1,
    spec: { sparkConf: { "spark.stage.maxConsecutiveAttempts": "1", "spark.task.maxFailures": "9" } },
  };
}

export default {
  "driver-heap": {
    java: `System.out.println(${FILL_HEAP});`,
    on: BOTH,
    reason: "DriverOutOfHeap",
    message: /Java heap space/,
    remedy: /spec\.driver\.memory from 512m to 1g/,
  },
  "collect-fills-the-driver": {
    java: `spark.range(0, 20_000_000, 1, 40).collectAsList();`,
    executors: 1,
    on: OLD,
    reason: "DriverOutOfHeap",
    message: /Java heap space/,
    remedy: /spec\.driver\.memory/,
  },
  "broadcast-fills-the-driver": {
    python: `
      wide = spark.range(0, 60000, 1, 4).withColumn("text", F.repeat(F.col("id").cast("string"), 2000))
      spark.range(9).join(F.broadcast(wide), "id").collect()`,
    executors: 1,
    on: BOTH,
    layouts: EVERY_LAYOUT,
    reason: "DriverOutOfHeap",
    message: /broadcast/,
    remedy: /spark\.sql\.autoBroadcastJoinThreshold.*spec\.driver\.memory/,
    withheld: /broadcast/,
  },
  "executor-heap": {
    java: `sc.parallelize(List.of(1), 1).map(row -> ${FILL_HEAP}).collect();`,
    executors: 1,
    spec: { sparkConf: ONE_TRY },
    on: BOTH,
    reason: "ExecutorOutOfHeap",
    message: /heap/,
    remedy: /spec\.executor\.memory from 512m to 1g/,
  },
  "task-fills-a-local-driver": {
    java: `sc.parallelize(List.of(1), 1).map(row -> ${FILL_HEAP}).collect();`,
    reason: "DriverOutOfHeap",
    message: /heap/,
    remedy: /spec\.driver\.memory/,
  },
  "fetch-fails-after-executor-heap": {
    ...losingShuffle(FILL_HEAP),
    on: BOTH,
    layouts: EVERY_LAYOUT,
    reason: "ExecutorOutOfHeap",
    message: /heap.*FetchFailed/,
    remedy: /spec\.executor\.memory from 512m to 1g/,
  },
  "fetch-fails-after-executor-kill": {
    ...losingShuffle(`new ProcessBuilder("kill", "-9", "" + ProcessHandle.current().pid()).start().waitFor()`),
    on: BOTH,
    reason: "ExecutorsFailing",
    message: /SIGKILL.*FetchFailed/,
    remedy: /spec\.executor\.memoryOverhead/,
  },
  "program-throws-after-executor-heap": {
    java: `
      sc.parallelize(List.of(1), 1).map(row -> SparkEnv.get().executorId().equals("1") ? ${FILL_HEAP} : row).count();
      throw new IllegalStateException("no rows for 2024");`,
    executors: 1,
    reason: "ProgramFailed",
    message: /code 1: java\.lang\.IllegalStateException: no rows for 2024/,
    remedy: /kubectl logs/,
  },
  "direct-memory": {
    java: `java.nio.ByteBuffer.allocateDirect(64 << 20);`,
    spec: { driver: { javaOptions: "-XX:MaxDirectMemorySize=16m" } },
    on: OLD,
    reason: "ProgramFailed",
    message: /direct buffer memory/i,
    remedy: /MaxDirectMemorySize/,
  },
  "result-too-large": {
    python: `spark.range(0, 400000, 1, 4).select(F.rand()).collect()`,
    spec: async ({ space }) => merge(await withSecret(space), { sparkConf: { "spark.driver.maxResultSize": "1m" } }),
    on: BOTH,
    reason: "ResultTooLarge",
    message: /1024\.0 KiB/,
    remedy: /spark\.driver\.maxResultSize/,
  },
  "task-too-large": {
    java: `sc.parallelize(List.of(new byte[3 << 20]), 1).count();`,
    spec: { sparkConf: { "spark.rpc.message.maxSize": "1" } },
    executors: 1,
    on: OLD,
    reason: "ResultTooLarge",
    message: /spark\.rpc\.message\.maxSize/,
    remedy: /spark\.rpc\.message\.maxSize to 8/,
  },
  "kryo-buffer": {
    java: `spark.createDataset(List.of(new byte[3 << 20]), Encoders.kryo(byte[].class)).count();`,
    spec: {
      sparkConf: {
        "spark.serializer": "org.apache.spark.serializer.KryoSerializer",
        "spark.kryoserializer.buffer.max": "1m",
      },
    },
    on: BOTH,
    reason: "ResultTooLarge",
    message: /Buffer overflow/,
    remedy: /spark\.kryoserializer\.buffer\.max/,
  },
  "python-worker-killed": {
    python: `spark.sparkContext.parallelize([1], 1).map(lambda row: os.kill(os.getpid(), 9)).collect()`,
    on: BOTH,
    reason: "PythonWorkerCrashed",
    message: /Python worker exited unexpectedly/,
    remedy: /memoryOverhead.*faulthandler/,
  },
  "python-memory-limit": {
    python: `spark.sparkContext.parallelize([1], 1).map(lambda row: len(bytearray(400 << 20))).collect()`,
    spec: { sparkConf: { ...ONE_TRY, "spark.executor.pyspark.memory": "256m" } },
    executors: 1,
    reason: "PythonWorkerCrashed",
    message: /MemoryError/,
    remedy: /spark\.executor\.pyspark\.memory/,
  },
  "exit-on-out-of-memory": {
    java: `System.out.println(${FILL_HEAP});`,
    spec: { driver: { javaOptions: "-XX:+ExitOnOutOfMemoryError" } },
    reason: "DriverOutOfHeap",
    message: /code 3.*Java heap space/,
    remedy: /spec\.driver\.memory/,
  },
  metaspace: {
    java: `spark.range(1).count();`,
    spec: { driver: { javaOptions: "-XX:TieredStopAtLevel=1 -XX:MaxMetaspaceSize=24m" } },
    on: OLD,
    reason: "ProgramFailed",
    message: /Metaspace/,
    remedy: /MaxMetaspaceSize/,
  },
  "fetch-fails-by-itself": {
    java: `
      JavaRDD<Integer> rows = sc.parallelize(List.of(1, 2), 1).repartition(2);
      rows.count();
      new ProcessBuilder("sh", "-c", "rm -rf \${SPARK_LOCAL_DIRS:-/tmp}/blockmgr-*/*/*").start().waitFor();
      rows.count();`,
    spec: { sparkConf: { "spark.stage.maxConsecutiveAttempts": "1" } },
    on: OLD,
    reason: "ProgramFailed",
    message: /FetchFailed|shuffle_/,
    remedy: /spark\.shuffle\.io\.maxRetries/,
  },
  "gateway-thread-fills-the-heap": {
    python: `spark.createDataFrame([(1,)]).withColumn("text", F.lit("x" * (200 << 20)))`,
    // Room for Python's copies of the text, so that the heap is the first to be full.
    spec: { driver: { memoryOverhead: "1g" } },
    reason: "DriverOutOfHeap",
    message: /Java heap space.*That led to a broken connection/,
    remedy: /spec\.driver\.memory/,
  },
  "broadcast-over-the-limit": {
    python: `spark.range(9).join(F.broadcast(spark.range(5000).withColumn("text", F.rand())), "id").collect()`,
    spec: { sparkConf: { "spark.sql.maxBroadcastTableSize": "1k" } },
    reason: "ResultTooLarge",
    message: /limit for a broadcast/,
    remedy: /autoBroadcastJoinThreshold to -1/,
  },
};
