// The differences that are allowed, under their titles in docs/spark-submit.md. Each line is "path: Spark's => ours".

const DRIVER = "pod/spec/containers/spark-kubernetes-driver";
const K = "properties/spark\\.kubernetes";

const lines = (...patterns) => patterns.map((pattern) => new RegExp(`^(?:${pattern})$`));

const SAME_SIZE_IN_MIB = {
  test(line) {
    const [, gibibytes, mebibytes] =
      /^properties\/spark\.\S*(?:memory|Overhead|size): (\d+)g => (\d+)m$/.exec(line) ?? [];
    return Number(gibibytes) * 1024 === Number(mebibytes);
  },
};

export const KNOWN_DIFFERENCES = {
  Names: lines(
    `(pod/name|${K}\\.driver\\.pod\\.name): \\S+-[0-9a-f]{16}-driver => app-driver`,
    `${K}\\.executor\\.podNamePrefix: ∅ => app-[0-9a-f]{16}`,
  ),
  Tracking: lines(
    `((pod|service|claim)/labels/|${K}\\.(driver|executor)\\.label\\.)sparkoperator\\.k8s\\.io/[a-z-]+: ∅ => \\S+`,
    "(pod|service|claim)/owner: (none|Pod) => SparkApplication",
    "pod/finalizers/0: ∅ => firesteel.dev/record-result",
    `${DRIVER}/terminationMessagePolicy: File => FallbackToLogsOnError`,
  ),
  "Executor template": lines(
    `(${DRIVER}/volumeMounts|pod/spec/volumes)/pod-template-volume/\\S+: ∅ => \\S+`,
    `${K}\\.executor\\.podTemplate(File|ContainerName): ∅ => \\S+`,
  ),
  "Safer pods": lines(
    `${DRIVER}/securityContext/(allowPrivilegeEscalation: ∅ => false|capabilities/drop/0: ∅ => ALL)`,
    `${DRIVER}/securityContext/(runAsNonRoot: ∅ => true|runAsUser: ∅ => 185|seccompProfile/type: ∅ => RuntimeDefault)`,
    "pod/spec/enableServiceLinks: true => false",
  ),
  "Container order": lines("containerOrder: helper,spark-kubernetes-driver => spark-kubernetes-driver,helper"),
  Arguments: lines(`${DRIVER}/args/\\d+: \\$(\\(\\w+\\)) => \\$\\$\\1`),
  Service: lines(
    "service/spec/publishNotReadyAddresses: ∅ => true",
    "service/spec/selector/(?!spark-role|spark-app-selector)\\S+: \\S+ => ∅",
  ),
  Sizes: [SAME_SIZE_IN_MIB],
  Defaults: lines(
    "properties/spark\\.(driver|executor)\\.(cores: ∅ => 1|memory: ∅ => 1024m)",
    "properties/spark\\.executor\\.instances: ∅ => 1",
    "properties/spark\\.jars\\.ivy: ∅ => /tmp/\\.ivy2",
    `${K}\\.(driver|executor)\\.container\\.image: ∅ => apache/spark:[\\d.]+`,
    "properties/spark\\.(jars|submit\\.pyFiles):  => ∅",
  ),
  "No submitter": lines(
    `${DRIVER}/env/SPARK_USER/value: (?!analyst)\\S+ => ∅`,
    "properties/spark\\.master: k8s://https://127\\.0\\.0\\.1:6443 => k8s://https://kubernetes\\.default\\.svc",
    `${K}\\.(submission\\.waitAppCompletion|driver\\.podTemplateFile|driver\\.podTemplateContainerName): \\S+ => ∅`,
  ),
  "Block manager port": lines(`${DRIVER}/ports/blockmanager/containerPort: 7002 => 7079`),
};
