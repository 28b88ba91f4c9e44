// The differences that are allowed, under their titles in docs/reference/spark-submit.md. Each line is "path: Spark's => ours".
import { STOP_MARK } from "../../src/api/names.ts";
import { SECRET_IN_JAVA } from "../../src/text/secrets.ts";

const DRIVER = "pod/spec/containers/spark-kubernetes-driver";
const K = "properties/spark\\.kubernetes";

const lines = (...patterns) => patterns.map((pattern) => new RegExp(`^(?:${pattern})$`));

/** For a difference in a property, that is allowed only with the right value. `theirs` is all that Spark made. */
const property = (isAllowed) => ({
  test(line, theirs) {
    const [, key, spark, ours] = /^properties\/(\S+): (.*) => (.*)$/.exec(line) ?? [];
    return key !== undefined && isAllowed({ key, spark, ours, get: (other) => theirs.get(`/properties/${other}`) });
  },
});

function inMiB(size) {
  const [, number, unit] = /^(\d+)([kmg]?)b?$/i.exec(size) ?? [];
  return `${Math.floor(number * { k: 1 / 1024, "": 1, m: 1, g: 1024 }[unit?.toLowerCase()])}m`;
}

const NEW_NAMES = {
  "spark.yarn.driver.memoryOverhead": "spark.driver.memoryOverhead",
  "spark.yarn.executor.memoryOverhead": "spark.executor.memoryOverhead",
  "spark.unsafe.offHeap": "spark.memory.offHeap.enabled",
};

export const KNOWN_DIFFERENCES = {
  Names: lines(
    `(pod/name|${K}\\.driver\\.pod\\.name): \\S+-[0-9a-f]{16}-driver => app-driver`,
    `${K}\\.executor\\.podNamePrefix: ∅ => app-[0-9a-f]{16}`,
    "(claim/name|pod/spec/volumes/\\w+/persistentVolumeClaim/claimName): <prefix>-driver-pvc-\\d => <prefix>-driver-pvc-\\d",
  ),
  Tracking: lines(
    `((pod|service|claim|policy)/labels/|${K}\\.(driver|executor)\\.label\\.)sparkoperator\\.k8s\\.io/[a-z-]+: ∅ => \\S+`,
    "(pod|service|claim|policy)/owner: (none|Pod) => SparkApplication",
    "pod/finalizers/0: ∅ => firesteel.dev/record-result",
    "pod/annotations/firesteel.dev/keep-executors: ∅ => true",
    `${DRIVER}/terminationMessagePolicy: File => FallbackToLogsOnError`,
    `${DRIVER}/lifecycle/preStop/exec/command/[0-2]: ∅ => (sh|-c|printf '${STOP_MARK}' >/dev/termination-log)`,
  ),
  "Executor template": lines(
    `(${DRIVER}/volumeMounts|pod/spec/volumes)/pod-template-volume/\\S+: ∅ => \\S+`,
    `${K}\\.executor\\.podTemplate(File|ContainerName): ∅ => \\S+`,
  ),
  "Safer pods": lines(
    `${DRIVER}/securityContext/(allowPrivilegeEscalation: ∅ => false|capabilities/drop/0: ∅ => ALL)`,
    `${DRIVER}/securityContext/(runAsNonRoot: ∅ => true|runAsUser: ∅ => 185|seccompProfile/type: ∅ => RuntimeDefault)`,
    "pod/annotations/firesteel.dev/watchdog: ∅ => true",
    "pod/spec/enableServiceLinks: true => false",
    "pod/spec/volumes/spark-conf-volume-driver/configMap/items/[1-3]/mode: ∅ => 420",
    "pod/spec/volumes/spark-conf-volume-driver/configMap/items/[1-3]/(key|path): ∅ => (spark-env\\.sh|(firesteel/)?(watchdog\\.jar|sitecustomize\\.py))",
  ),
  "Safer properties": [
    ...lines("properties/spark\\.authenticate: ∅ => true", "properties/spark\\.ui\\.killEnabled: ∅ => false"),
    property(
      ({ key, spark, ours }) =>
        key === "spark.redaction.regex" && ours === (spark === "∅" ? SECRET_IN_JAVA : `${SECRET_IN_JAVA}|${spark}`),
    ),
  ],
  "Container order": lines("containerOrder: helper,spark-kubernetes-driver => spark-kubernetes-driver,helper"),
  Service: lines(
    "service/spec/publishNotReadyAddresses: ∅ => true",
    `${K}\\.driver\\.service\\.publishNotReadyAddresses: ∅ => true`,
    "service/spec/selector/(?!spark-role|spark-app-selector)\\S+: \\S+ => ∅",
  ),
  Sizes: [
    property(({ key, spark, ours }) => /(memory|Overhead|size)$/.test(key) && ours === inMiB(spark)),
    property(({ key, spark, ours }) => key.endsWith(".memoryOverheadFactor") && Number(ours) === Number(spark)),
  ],
  "Old names": [
    property(({ key, ours }) => key in NEW_NAMES && ours === "∅"),
    property(({ key, spark, ours, get }) => {
      const value = get(Object.keys(NEW_NAMES).find((old) => NEW_NAMES[old] === key));
      return spark === "∅" && value !== undefined && [value, inMiB(value)].includes(ours);
    }),
  ],
  Placeholders: [
    ...lines("service/annotations/\\w+: \\{\\{APP_ID\\}\\} => <id>"),
    property(({ key, spark, ours, get }) => {
      const filled = (text) =>
        text
          .replace("{{SPARK_VERSION}}", "4.3.0")
          .replace(/\$\{(spark\.test\.\w+)\}/, (_, other) => filled(get(other)));
      return /(image|scheduler\.name|cores)$/.test(key) && ours === filled(spark);
    }),
  ],
  Defaults: lines(
    "properties/spark\\.(driver|executor)\\.(cores: ∅ => 1|memory: ∅ => 1024m)",
    "properties/spark\\.executor\\.instances: ∅ => 1",
    "properties/spark\\.jars\\.ivy: ∅ => /tmp/\\.ivy2",
    `${K}\\.(driver|executor)\\.container\\.image: ∅ => apache/spark:[\\d.]+`,
    "properties/spark\\.(jars|submit\\.pyFiles):  => ∅",
  ),
  "First batch": [
    property(
      ({ key, spark, ours, get }) =>
        key.endsWith(".allocation.batch.size") && spark === "∅" && ours === get("spark.executor.instances"),
    ),
  ],
  "No submitter": lines(
    `${DRIVER}/env/SPARK_USER/value: (?!analyst)\\S+ => ∅`,
    "properties/spark\\.master: k8s://https://127\\.0\\.0\\.1:6443 => k8s://https://kubernetes\\.default\\.svc",
    `${K}\\.(submission\\.waitAppCompletion|driver\\.podTemplateFile|driver\\.podTemplateContainerName): \\S+ => ∅`,
  ),
  "Block manager port": lines(`${DRIVER}/ports/blockmanager/containerPort: 7\\d{3} => 7079`),
};
