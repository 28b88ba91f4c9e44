// What Kubernetes and its network deny a driver that runs, and settings that its JVMs refuse.
import { RESTRICTED } from "../../support/namespace.ts";
import { merge } from "../../support/specs.ts";
import { BOTH, EVERY_LAYOUT, mounted, NOTHING, OLD, setQuota } from "../parts.ts";

const COUNT = { java: `sc.parallelize(List.of(1), 1).count();`, executors: 1 };
const FEW_FAILURES = { "spark.executor.maxNumFailures": "1" };
const QUICK_API = "-XX:TieredStopAtLevel=1 -Dkubernetes.request.retry.backoffLimit=1";
const NO_DNS = { template: { spec: { dnsPolicy: "None", dnsConfig: { nameservers: ["127.0.0.1"] } } } };

/** A mesh sends every call to its proxy on loopback, where nothing answers until the proxy is ready. */
function behindProxy(script) {
  const command = ["tini", "-g", "--", "bash", "-c", script];
  const sidecar = { name: "istio-proxy", image: "apache/spark:4.3.0", command, securityContext: { runAsUser: 0 } };
  const hostAliases = [{ ip: "127.0.0.1", hostnames: ["kubernetes.default.svc"] }];
  return { driver: { sidecars: [sidecar], hostAliases, javaOptions: QUICK_API } };
}

const PROXY_NOT_READY = {
  ...COUNT,
  on: BOTH,
  goesOn: true,
  reason: "ApiServerUnreachable",
  message: /could not reach the API server.*istio-proxy/,
  remedy: /holdApplicationUntilProxyStarts/,
  withheld: /API server.*istio-proxy/,
};

const NO_CPU_LIMIT = {
  ...COUNT,
  async spec({ space }) {
    await setQuota(space, { "limits.cpu": "4" });
    return { driver: { coreLimit: "1" } };
  },
  reason: "QuotaExceeded",
  message: /failed quota: team: must specify limits\.cpu/,
  remedy: /spec\.executor\.coreLimit/,
  withheld: /must specify limits\.cpu/,
};

export default {
  "quota-demands-a-limit": { ...NO_CPU_LIMIT, layouts: EVERY_LAYOUT },
  // Spark 3.5 never gives up.
  "quota-keeps-demanding-a-limit": { ...NO_CPU_LIMIT, on: OLD, goesOn: true },
  "limit-range-refuses-executors": {
    ...COUNT,
    async spec({ space }) {
      await space.create("limitranges", {
        metadata: { name: "team" },
        spec: { limits: [{ type: "Container", max: { memory: "1Gi" } }] },
      });
      return { executor: { memory: "2g" } };
    },
    goesOn: true,
    reason: "SubmissionRefused",
    message: /maximum memory usage per Container is 1Gi/,
    remedy: /spec\.executor\.memory/,
  },
  "pod-security-refuses-executors": {
    ...COUNT,
    labels: RESTRICTED,
    spec: { executor: { securityContext: { runAsUser: 0 } } },
    goesOn: true,
    reason: "SubmissionRefused",
    message: /violates PodSecurity/,
    remedy: /spec\.executor\.securityContext/,
  },
  "default-service-account": {
    ...COUNT,
    spec: { driver: { serviceAccount: undefined } },
    on: BOTH,
    goesOn: true,
    reason: "DriverForbidden",
    message: /service account, default, may not get pods/,
    remedy: /spec\.driver\.serviceAccount/,
    withheld: /may not get pods/,
  },
  "proxy-refuses": { ...PROXY_NOT_READY, spec: behindProxy("sleep 3600"), layouts: ["json"] },
  "proxy-does-not-answer": {
    ...PROXY_NOT_READY,
    on: ["4.3.0"],
    spec: behindProxy(`python3 -c 'import signal, socket; s = socket.create_server(("", 443)); signal.pause()'`),
  },
  "driver-without-dns": {
    ...COUNT,
    spec: { driver: { ...NO_DNS, javaOptions: QUICK_API } },
    goesOn: true,
    reason: "ApiServerUnreachable",
    message: /could not reach the API server.*UnknownHostException/,
    remedy: /DNS/,
  },
  "executors-without-dns": {
    ...COUNT,
    spec: { executor: NO_DNS, sparkConf: FEW_FAILURES },
    // Those of 4.3 call the driver by its address.
    on: OLD,
    reason: "ExecutorsFailing",
    message: /could not reach the driver.*UnknownHostException/,
    remedy: /DNS/,
  },
  "executor-jvm-flag": {
    ...COUNT,
    spec: { executor: { javaOptions: "-Xss1x" }, sparkConf: FEW_FAILURES },
    on: BOTH,
    reason: "ExecutorsFailing",
    message: /code 11.*Invalid thread stack size: -Xss1x/,
    remedy: /spec\.executor\.javaOptions/,
  },
  "executor-evicted": {
    java: `
      sc.parallelize(List.of(1), 1).foreach(row -> {
        java.nio.file.Files.write(java.nio.file.Path.of("/data/fill"), new byte[3 << 20]);
        Thread.currentThread().join();
      });`,
    executors: 1,
    spec: merge(mounted("/data", { emptyDir: { sizeLimit: "1Mi" } }, "executor"), {
      sparkConf: { "spark.task.maxFailures": "1" },
    }),
    reason: "ExecutorsFailing",
    message: /evicted.*exceeds the limit/,
    remedy: /sizeLimit/,
  },
  "no-shuffle-service": {
    ...COUNT,
    spec: {
      sparkConf: {
        ...FEW_FAILURES,
        "spark.shuffle.service.enabled": "true",
        "spark.shuffle.registration.maxAttempts": "1",
      },
    },
    on: OLD,
    reason: "ExecutorsFailing",
    message: /shuffle serv/,
    remedy: /spark\.shuffle\.service\.enabled/,
  },
  "missing-java-agent": {
    java: NOTHING,
    spec: { driver: { javaOptions: "-javaagent:/prometheus/agent.jar" } },
    reason: "SettingRefused",
    message: /\/prometheus\/agent\.jar/,
    remedy: /spec\.driver\.javaOptions/,
  },
  "driver-heap-too-small": {
    python: `spark.range(1).count()`,
    spec: { driver: { memory: "256m" } },
    on: BOTH,
    reason: "SettingRefused",
    message: /must be at least 471859200/,
    remedy: /spec\.driver\.memory/,
  },
  "setting-of-the-wrong-type": {
    python: `spark.conf.set("spark.sql.shuffle.partitions", "auto")`,
    on: BOTH,
    reason: "SettingRefused",
    message: /spark\.sql\.shuffle\.partitions/,
    remedy: /spark\.sql\.shuffle\.partitions/,
    withheld: /spark\.sql\.shuffle\.partitions/,
  },
  "static-setting-changed": {
    python: `spark.conf.set("spark.executor.memory", "2g")`,
    on: OLD,
    reason: "SettingRefused",
    message: /spark\.executor\.memory/,
    remedy: /spec\.sparkConf/,
  },
  "api-server-cut-off": {
    ...COUNT,
    spec: merge(behindProxy(""), { driver: { sidecars: undefined } }),
    on: OLD,
    goesOn: true,
    reason: "ApiServerUnreachable",
    message: /could not reach the API server\. /,
    remedy: /NetworkPolicies/,
  },
  "driver-listens-on-loopback": {
    python: `SparkSession.builder.config("spark.driver.bindAddress", "127.0.0.1").getOrCreate()`,
    executors: 1,
    spec: { sparkConf: FEW_FAILURES },
    reason: "ExecutorsFailing",
    message: /could not reach the driver/,
    remedy: /spark\.driver\.bindAddress/,
  },
};
