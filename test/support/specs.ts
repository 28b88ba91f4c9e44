/** Merges as a JSON merge patch does, except that undefined removes. */
export function merge(base, changes) {
  const isMap = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
  if (!isMap(base) || !isMap(changes)) return changes;
  const merged = { ...base };
  for (const [key, value] of Object.entries(changes)) {
    if (value === undefined) delete merged[key];
    else merged[key] = merge(base[key], value);
  }
  return merged;
}

export const MINIMAL = {
  type: "Scala",
  sparkVersion: "4.3.0",
  image: "apache/spark:4.3.0",
  mainClass: "com.example.Main",
  mainApplicationFile: "local:///opt/app/main.jar",
};

/** Ends at SIGTERM, with 143. */
export const WAIT = "echo ready; sleep 3600";

/** A pod that runs, whose driver is a shell script. */
export function scripted(script, changes = {}) {
  const driver = { coreRequest: "5m", memory: "16m", memoryOverhead: "16m", env: [{ name: "SCRIPT", value: script }] };
  // Or so small a heap would draw a warning.
  const sparkConf = { "spark.testing.reservedMemory": "0" };
  return merge({ ...MINIMAL, image: "firesteel.test/scripted:1", sparkConf, driver }, changes);
}

/** A pod that no scheduler takes, so that the test can play its kubelet. */
export function unscheduled(changes = {}) {
  return merge({ ...MINIMAL, driver: { schedulerName: "nobody" } }, changes);
}

// These jobs are too short to repay the optimising compiler.
export const QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

export function realSpark(version, changes) {
  const role = { coreRequest: "50m", memory: "512m", javaOptions: QUICK_JVM };
  const base = {
    sparkVersion: version,
    image: `apache/spark:${version}`,
    sparkConf: { "spark.ui.enabled": "false" },
    driver: { ...role, serviceAccount: "spark" },
    executor: role,
  };
  return merge(base, changes);
}

/** The same for `firesteel submit`. */
export function smallJobFlags(space, version = "4.3.0") {
  const properties = ["driver", "executor"].flatMap((role) => [
    `spark.kubernetes.${role}.request.cores=50m`,
    `spark.${role}.defaultJavaOptions=${QUICK_JVM}`,
  ]);
  const account = "spark.kubernetes.authenticate.driver.serviceAccountName=spark";
  return [
    "-n",
    space.name,
    `--image=apache/spark:${version}`,
    ...[account, ...properties].flatMap((line) => ["-c", line]),
  ];
}

export const SMALL_CONNECT_SERVER = {
  sparkVersion: "4.3.0",
  image: "apache/spark:4.3.0",
  sparkConf: { "spark.kubernetes.driver.request.cores": "50m", "spark.kubernetes.executor.request.cores": "50m" },
  server: { template: { spec: { serviceAccountName: "spark" } } },
  executor: { instances: 1 },
};
