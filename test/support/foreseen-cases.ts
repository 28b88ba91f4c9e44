// For each foreseen failure: a manifest, its warning, and the words in which real Spark refuses it.
import { parseSpec } from "../../src/input/parse.ts";
import { merge, MINIMAL } from "./specs.ts";

export interface Case {
  rule: string;
  spec: any;
  /** The warning's path, and a part of its message. */
  warns: string;
  refusal: RegExp;
  /** The process that it takes, beside or instead of a SparkContext. */
  needs?: "driver" | "executor" | "master";
  only?: string;
  /** For advice that names no value. */
  mended?: object;
}

const conf = (properties) => ({
  sparkConf: Object.fromEntries(Object.entries(properties).map(([key, value]) => [`spark.${key}`, String(value)])),
});
const local = (properties) => ({ master: "local", ...conf(properties) });
const driver = (javaOptions, more = {}) => ({ master: "local", driver: { javaOptions, ...more } });
const at = (key) => `spec.sparkConf["spark.${key}"]: `;

const SMALL_HEAP = /must be at least 471859200/;
const BAD_PORT = /startPort should be between 1024 and 65535|port number must be 0 or in/;
const [CLAIM, DIRECTORY] = ["persistentVolumeClaim", "emptyDir"].map((type) => `kubernetes.executor.volumes.${type}.a`);
const GPU = { "executor.resource.gpu.amount": 1, "executor.resource.gpu.vendor": "example.com" };
const FOUND_GPU = { ...GPU, "executor.resource.gpu.discoveryScript": "$FILES/find-gpu" };
const DYNAMIC = { "dynamicAllocation.enabled": true };
const STANDALONE = { master: "spark://127.0.0.1:7077", mode: "client" };

type Row = [rule: string, spec: object, warns: string, refusal: RegExp, more?: Partial<Case>];

// prettier-ignore
const ROWS: Row[] = [
  ["small-driver-heap", driver("", { memory: "256m" }), 'spec.driver.memory: "256m" is less than the 450 MiB', SMALL_HEAP, { needs: "driver" }],
  ["small-driver-heap", driver("-XX:+UseSerialGC", { memory: "464m" }), "spec.driver.memory: \"464m\" leaves less", SMALL_HEAP, { needs: "driver" }],
  ["small-driver-heap", driver("-XX:+UseParallelGC", { memory: "504m" }), 'spec.driver.memory: "504m" leaves less', SMALL_HEAP, { needs: "driver" }],
  ["small-executor-heap", { executor: { memory: "449Mi" } }, 'spec.executor.memory: "449m" is less', SMALL_HEAP],
  ["small-executor-heap", local({ "executor.memory": 512 }), `${at("executor.memory")}"512" is less`, SMALL_HEAP],
  ["small-executor-heap", { executor: { memory: "468m", javaOptions: "-XX:+UseParallelGC" } }, 'spec.executor.memory: "468m" leaves less', SMALL_HEAP, { needs: "executor" }],
  ["initial-heap", driver("-Xms1100m"), "spec.driver.javaOptions: -Xms1100m is more", /Initial heap size set to a larger value/, { needs: "driver" }],
  ["no-off-heap-size", conf({ "memory.offHeap.enabled": true }), at("memory.offHeap.enabled"), /offHeap.size must be (> 0|at least 1MiB)/],
  ["no-off-heap-size", conf({ "memory.offHeap.enabled": true, "memory.offHeap.size": 2048 }), at("memory.offHeap.size"), /offHeap.size must be (> 0|at least 1MiB)/],
  ["memory-fraction", local({ "memory.fraction": 80 }), "to 0.8", /between 0 and 1|must be in/],
  ["memory-fraction", local({ "memory.fraction": 0 }), at("memory.fraction"), /must be > 0|must be in/],

  ["two-collectors", merge(driver("-XX:+UseG1GC"), conf({ "driver.defaultJavaOptions": "-XX:+UseParallelGC" })), "spec.driver.javaOptions: -XX:+UseG1GC comes after", /Multiple garbage collectors/, { needs: "driver" }],
  ["stray-word", { executor: { javaOptions: "-Dpassword=two words" } }, "spec.executor.javaOptions: word 2 ", /Could not find or load main class words/, { needs: "executor", mended: { executor: { javaOptions: '-Dpassword="two words"' } } }],
  ["open-quote", driver("-Downer=o'brien"), "spec.driver.javaOptions: a quote is not closed", /Invalid option string/, { needs: "driver", mended: driver("-Downer=o\\'brien") }],
  ["heap-in-default-options", local({ "driver.defaultJavaOptions": "-Xmx1g" }), "set spec.driver.memory to 1g", /Not allowed to specify max heap/, { needs: "driver" }],
  ["heap-in-default-options", conf({ "executor.defaultJavaOptions": "-Xmx2g" }), "set spec.executor.memory to 2g", /not allowed to specify max heap/, { only: "4.3.0" }],
  ["property-in-default-options", conf({ "executor.defaultJavaOptions": "-Dspark.a=b" }), at("executor.defaultJavaOptions"), /not allowed to set Spark options/, { only: "4.3.0", mended: { sparkConf: { "spark.executor.defaultJavaOptions": undefined, "spark.a": "b" } } }],

  ["task-cpus", conf({ "task.cpus": 2 }), "set spec.executor.cores to 2", /cores per executor \(=1\) has to be >=/],
  ["task-cpus", { ...conf({ "task.cpus": 3, "executor.cores": 2 }), master: "local[4]" }, "set spark.executor.cores to 3", /cores per executor \(=2\) has to be >=/],
  ["task-cpus-local", local({ "task.cpus": 2 }), "set spec.master to local[2]", /cores per executor \(=1\) has to be >=/],
  ["task-cpus-local", { ...conf({ "task.cpus": 3 }), master: "local[2,4]" }, "set spec.master to local[3,4]", /cores per executor \(=2\) has to be >=/],
  ["device-without-amount", conf({ "executor.resource.gpu.vendor": "example.com" }), at("executor.resource.gpu.vendor"), /must specify an amount/],
  ["device-without-amount", local({ "driver.resource.gpu.vendor": "example.com" }), at("driver.resource.gpu.vendor"), /must specify an amount/],
  ["task-devices", conf({ "task.resource.gpu.amount": 1 }), at("task.resource.gpu.amount"), /No executor resource configs were/, { mended: conf(FOUND_GPU) }],
  ["task-devices", conf({ ...FOUND_GPU, "task.resource.gpu.amount": 2 }), "gives an executor 1", /needs to be >= the task resource/],
  ["task-device-share", conf({ ...FOUND_GPU, "executor.resource.gpu.amount": 2, "task.resource.gpu.amount": 1.5 }), "1.5 is neither", /or a whole number/],
  ["task-device-share", conf({ ...FOUND_GPU, "task.resource.gpu.amount": 0.75 }), "0.75 is neither", /or a whole number/, { only: "3.5.10" }],
  ["driver-discovery", local({ "driver.resource.gpu.amount": 1, "driver.resource.gpu.vendor": "example.com" }), at("driver.resource.gpu.amount"), /didn't specify a discovery script/, { mended: conf({ "driver.resource.gpu.discoveryScript": "$FILES/find-gpu" }) }],
  ["executor-discovery", conf(GPU), at("executor.resource.gpu.amount"), /didn't specify a discovery script/, { needs: "executor", mended: conf(FOUND_GPU) }],

  ["shuffle-service", conf({ "shuffle.service.enabled": true, "shuffle.registration.maxAttempts": 1 }), "shuffle tracking", /Unable to register with external shuffle server/, { needs: "executor" }],
  ["unkept-shuffle-files", { dynamicAllocation: { enabled: true, shuffleTrackingEnabled: false } }, "spec.dynamicAllocation.shuffleTrackingEnabled: ", /Dynamic allocation of executors requires/],
  ["executor-bounds", { ...STANDALONE, dynamicAllocation: { enabled: true }, ...conf({ "dynamicAllocation.minExecutors": 3, "dynamicAllocation.maxExecutors": 2 }) }, at("dynamicAllocation.minExecutors"), /must be less than or equal to|must be between min/, { needs: "master" }],
  ["schedulerBacklogTimeout", conf({ ...DYNAMIC, "dynamicAllocation.schedulerBacklogTimeout": "500ms" }), '"500ms" is less than a whole second', /BacklogTimeout must be > 0/],
  ["sustainedSchedulerBacklogTimeout", conf({ ...DYNAMIC, "dynamicAllocation.sustainedSchedulerBacklogTimeout": 0 }), '"0" is less', /BacklogTimeout must be > 0/],
  ["allocation-ratio", conf({ ...DYNAMIC, "dynamicAllocation.executorAllocationRatio": 2 }), "2 is not above 0 and at most 1", /must be > 0 and <= 1.0/],
  ["attempts-per-node", local({ "excludeOnFailure.enabled": true, "task.maxFailures": 2 }), "set spark.task.maxFailures to 3", /robust to one bad node/],
  ["exclusion-limits", local({ "excludeOnFailure.enabled": true, "excludeOnFailure.stage.maxFailedTasksPerExecutor": 0 }), "1 or more", /but must be > 0/],
  ["fallback-path", conf({ "storage.decommission.fallbackStorage.path": "$FILES" }), "does not end in a slash", /should end with separator/, { mended: conf({ "storage.decommission.fallbackStorage.path": "$FILES/" }) }],
  ["long-pod-name-prefix", conf({ "kubernetes.executor.podNamePrefix": "a".repeat(238) }), "has 238 characters", /podNamePrefix/],
  ["claim-size-without-unit", conf({ [`${CLAIM}.mount.path`]: "/a", [`${CLAIM}.options.claimName`]: "OnDemand", [`${CLAIM}.options.storageClass`]: "a", [`${CLAIM}.options.sizeLimit`]: 100 }), "to 100Gi", /Missing units/, { only: "4.3.0" }],
  ["two-sub-paths", conf({ [`${DIRECTORY}.mount.path`]: "/a", [`${DIRECTORY}.mount.subPath`]: "a", [`${DIRECTORY}.mount.subPathExpr`]: "b" }), "excludes subPathExpr", /mutually exclusive/, { only: "4.3.0" }],
  ["deployment-without-cost", conf({ ...DYNAMIC, "kubernetes.allocation.pods.allocator": "deployment" }), "podDeletionCost", /deployment pods allocator requires/, { only: "4.3.0" }],
  ["pending-pods", conf({ "kubernetes.allocation.maxPendingPods": 2, "kubernetes.allocation.maxPendingPodsPerRp": 3 }), "3 is more than the 2", /Maximum pending pods per resource profile/, { only: "4.3.0" }],

  ["heartbeat", local({ "executor.heartbeatInterval": "2min" }), "set spark.network.timeout to 480s", /must be (greater|no less) than/],
  ["heartbeat", local({ "network.timeout": 10 }), at("network.timeout"), /must be (greater|no less) than/],
  ["executor-timeout", local({ "network.timeout": "30s" }), "set spark.network.timeout to 60s", /timeoutInterval should be less than or equal/],
  ["executor-timeout", local({ "storage.blockManagerHeartbeatTimeoutMs": 70_000, "executor.heartbeatInterval": "80s" }), "to 80s", /heartbeatInterval should be less than or equal/],
  ["message-size", local({ "rpc.message.maxSize": 2048 }), "to 2047", /should not be greater than 2047/],
  ["driver-port", conf({ "driver.port": 443 }), at("driver.port"), BAD_PORT],
  ["driver-blockManager-port", conf({ "driver.blockManager.port": 1023 }), at("driver.blockManager.port"), BAD_PORT],
  ["ui-port", local({ "ui.enabled": true, "ui.port": 80 }), at("ui.port"), BAD_PORT],
  ["blockManager-port", conf({ "blockManager.port": 80 }), "will make no executor", BAD_PORT],
  ["encryption-without-authentication", conf({ "network.crypto.enabled": true, authenticate: false }), "set spark.authenticate to true", /must be enabled when enabling encryption/],
  ["no-shared-secret", { ...STANDALONE, ...conf({ authenticate: true }) }, at("authenticate"), /A secret key must be specified/, { needs: "master", mended: conf({ "authenticate.secret": "shared" }) }],
  ["secret-file-for-one-role", conf({ authenticate: true, "authenticate.secret.driver.file": "$FILES/find-gpu" }), at("authenticate.secret.driver.file"), /for both the driver and the executors/, { mended: conf({ "authenticate.secret.executor.file": "$FILES/find-gpu" }) }],

  ["spark.scheduler.mode", local({ "scheduler.mode": "fair-share" }), "to FAIR", /spark.scheduler.mode/],
  ["spark.log.level", local({ "log.level": "WARNING" }), "to WARN", /spark.log.level/],
  ["spark.shuffle.manager", local({ "shuffle.manager": "hash" }), "to sort", /ClassNotFoundException: hash/],
  ["spark.serializer", local({ serializer: "kryo" }), "to org.apache.spark.serializer.KryoSerializer", /ClassNotFoundException: kryo/],
  ["spark.io.compression.codec", local({ "io.compression.codec": "gzip" }), "to lz4", /gzip.? is not available/],
  ["spark.eventLog.compression.codec", local({ "eventLog.enabled": true, "eventLog.dir": "$FILES", "eventLog.compress": true, "eventLog.compression.codec": "gzip" }), "to zstd", /gzip.? is not available|CODEC_SHORT_NAME_NOT_FOUND/],
  ["spark.kubernetes.allocation.pods.allocator", conf({ "kubernetes.allocation.pods.allocator": "pods" }), "to direct", /ClassNotFoundException: pods/],

  ["typed", conf({ speculation: "yes" }), `${at("speculation")}"yes" is neither true nor false`, /boolean/],
  ["typed", conf({ "network.timeout": "1.5h" }), "set spark.network.timeout to 5400s", /Time must be specified|time in/],
  ["typed", conf({ "sql.autoBroadcastJoinThreshold": "1.5 GB" }), "to 1536m", /Size must be specified|bytes in/],
  ["typed", local({ "sql.shuffle.partitions": "auto" }), '"auto" is not a whole number, so the SparkSession will fail', /should be (a\/an ')?int/],
  ["typed", conf({ "kubernetes.allocation.batch.size": 0 }), '"0" is less than 1', /positive/],
  ["typed", local({ "memory.storageFraction": 1 }), '"1" is not below 1', /Storage fraction must be in/],
  ["typed", local({ "sql.catalogImplementation": "IN-MEMORY" }), "to in-memory", /should be one of/],
  ["typed", local({ "sql.legacy.parquet.int96RebaseModeInRead": "LEGACY" }), "use spark.sql.parquet.int96RebaseModeInRead instead", /was removed in the version 4.0.0/, { only: "4.3.0", mended: { sparkConf: { "spark.sql.legacy.parquet.int96RebaseModeInRead": undefined, "spark.sql.parquet.int96RebaseModeInRead": "LEGACY" } } }],
  ["typed", conf({ "executor.userClassPathFirst": "on" }), "each executor will stop", /boolean/, { needs: "executor" }],
];

export const CASES: Case[] = ROWS.map(([rule, spec, warns, refusal, more]) => ({
  rule,
  spec,
  warns,
  refusal,
  ...more,
}));

function change(spec, name, to) {
  const path = name.startsWith("spec.") ? name.split(".").slice(1) : ["sparkConf", name];
  const value = to(path.reduce((parent, key) => parent?.[key], spec));
  const patched = (leaf) =>
    merge(
      spec,
      path.reduceRight((inner, key) => ({ [key]: inner }), leaf),
    );
  // As YAML would read it, where the field is no text.
  return value === undefined || parseSpec(merge(MINIMAL, patched(value))).ok
    ? patched(value)
    : patched(JSON.parse(value));
}

/** The manifests that a reader would write, one for each piece of a warning's advice that names its values. */
export function followAdvice(spec, warning) {
  const here = warning.replace(/: .*/s, "").replace(/^spec\.sparkConf\["(.*)"\]$/, "$1");
  const steps: [RegExp, (spec, ...words) => object][] = [
    [/^set (\S+) to (\S+)$/, (before, name, value) => change(before, name, () => value)],
    [/^remove (\S+)$/, (before, name) => change(before, name, () => undefined)],
    [/^take (\S+) out$/, (before, word) => change(before, here, (options) => options.replace(word, ""))],
    [/^add (\S+)$/, (before, word) => change(before, here, (options) => `${options} ${word}`)],
  ];
  const take = (before, words) => {
    const [pattern, apply] = steps.find(([each]) => each.test(words)) ?? [];
    return before && pattern && apply?.(before, ...(pattern.exec(words) ?? []).slice(1));
  };
  const pieces = warning.split("; ").at(-1).split(", or ");
  return pieces.flatMap((piece) => piece.split(" and ").reduce(take, spec) ?? []);
}
