// Other cluster managers' real servers, each in a pod of the local cluster.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { HADOOP_SERVERS } from "../../dev/cluster/maven.ts";
import { eventually, kubectl } from "./kube.ts";
import { Namespace } from "./namespace.ts";
import { QUICK_JVM } from "./specs.ts";

export const OPENS =
  "--add-opens java.base/java.lang=ALL-UNNAMED --add-opens java.security.jgss/sun.security.krb5=ALL-UNNAMED";
export const fixture = (name) => ({ [name]: readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8") });

async function startServers({ version, script, readyLine = "servers are up", files = (_host) => ({}) }) {
  const space = await Namespace.create();
  const host = `servers.servers.${space.name}.svc.cluster.local`;
  const labels = { app: "servers" };
  await space.create("configmaps", { metadata: { name: "conf" }, data: files(host) });
  await space.create("services", {
    metadata: { name: "servers" },
    spec: { clusterIP: "None", publishNotReadyAddresses: true, selector: labels },
  });
  const env = Object.entries({
    HOST: host,
    SPARK_SCALA_VERSION: "2.13",
    SPARK_DAEMON_JAVA_OPTS: QUICK_JVM,
    SPARK_WORKER_DIR: "/tmp/work",
  });
  // What a cluster's shared file system would be.
  const shared = { name: "shared", hostPath: { path: `/run/tmp/${space.name}`, type: "DirectoryOrCreate" } };
  const volumes = [
    shared,
    { name: "conf", configMap: { name: "conf" } },
    { name: "jars", hostPath: { path: HADOOP_SERVERS.directory } },
  ];
  const base = {
    image: `spark:${version}`,
    volumeMounts: volumes.map(({ name }) => ({ name, mountPath: `/${name}` })),
  };
  await space.create("pods", {
    metadata: { name: "servers", labels },
    spec: {
      hostname: "servers",
      subdomain: "servers",
      restartPolicy: "Never",
      enableServiceLinks: false,
      volumes,
      initContainers: [
        { ...base, name: "share", command: ["chmod", "777", "/shared"], securityContext: { runAsUser: 0 } },
      ],
      containers: [
        {
          ...base,
          name: "main",
          command: ["tini", "--", "bash", "-c", script],
          env: env.map(([name, value]) => ({ name, value })),
        },
      ],
    },
  });
  await eventually(async () => expect(await space.log("servers")).toContain(readyLine), 60_000);
  const exec = (...command) => kubectl(["-n", space.name, "exec", "servers", "-c", "main", "--", ...command]);
  const { podIP } = (await space.get("pods", "servers")).status;
  return {
    space,
    host,
    shared,
    get: async (port, route): Promise<any> =>
      (await fetch(`http://${podIP}:${port}${route}`, { headers: { accept: "application/json" } })).json(),
    exec,
    /** The process in that pod that wrote its id there. */
    kill: (pidFile) => eventually(() => exec("bash", "-c", 'kill -9 "$(< "$0")"', pidFile)),
  };
}

export function startStandalone(version) {
  const start = "/opt/spark/bin/spark-class org.apache.spark.deploy";
  const script = `SPARK_MASTER_OPTS=-Dspark.master.rest.enabled=true ${start}.master.Master --host $HOST &
    echo $! > /tmp/master.pid
    until (: < /dev/tcp/$HOST/7077) 2> /dev/null; do sleep 0.2; done
    ${start}.worker.Worker --host $HOST --cores 32 --memory 32g spark://$HOST:7077`;
  return startServers({ version, script, readyLine: "Successfully registered with master" });
}

export function startDispatcher() {
  return startServers({
    version: "3.5.10",
    script: `java ${QUICK_JVM} -cp '/opt/spark/jars/*' /conf/Dispatcher.java`,
    files: () => fixture("Dispatcher.java"),
  });
}

function hadoopXml(properties) {
  const entries = Object.entries(properties).map(
    ([name, value]) => `<property><name>${name}</name><value>${String(value)}</value></property>`,
  );
  return `<configuration>${entries.join("")}</configuration>`;
}

export function yarnFiles(host, isSecure, scratch = "/tmp") {
  const logins = ["resourcemanager", "nodemanager"].flatMap((server) => [
    [`yarn.${server}.principal`, `yarn/${host}@TEST`],
    [`yarn.${server}.keytab`, `${scratch}/yarn.keytab`],
  ]);
  const queue = "yarn.scheduler.capacity";
  return {
    ...fixture("Yarn.java"),
    "krb5.conf": `[libdefaults]\n default_realm = TEST\n udp_preference_limit = 1\n[realms]\n TEST = {\n  kdc = ${host}:8888\n }\n`,
    "core-site.xml": hadoopXml({ "hadoop.security.authentication": isSecure ? "kerberos" : "simple" }),
    "capacity-scheduler.xml": hadoopXml({
      [`${queue}.root.queues`]: "default,nightly",
      [`${queue}.root.default.capacity`]: 10,
      [`${queue}.root.nightly.capacity`]: 90,
      [`${queue}.maximum-am-resource-percent`]: 1,
    }),
    "yarn-site.xml": hadoopXml({
      "yarn.resourcemanager.hostname": host,
      "yarn.nodemanager.hostname": host,
      "yarn.nodemanager.local-dirs": `${scratch}/local`,
      "yarn.nodemanager.log-dirs": `${scratch}/logs`,
      "yarn.nodemanager.env-whitelist": "JAVA_HOME,PATH,SPARK_HOME",
      "yarn.nodemanager.resource.memory-mb": 32_768,
      "yarn.nodemanager.pmem-check-enabled": false,
      "yarn.nodemanager.vmem-check-enabled": false,
      "yarn.nodemanager.disk-health-checker.enable": false,
      ...(isSecure && Object.fromEntries(logins)),
    }),
  };
}

export function startYarn({ isSecure = false } = {}) {
  const script = `java ${QUICK_JVM} ${OPENS} -Xmx1g -Dlog4j2.level=INFO -cp '/conf:/opt/spark/jars/*:/jars/*' -Djava.security.krb5.conf=/conf/krb5.conf /conf/Yarn.java ${isSecure ? "$HOST /tmp" : ""}`;
  return startServers({ version: "4.3.0", script, files: (host) => yarnFiles(host, isSecure) });
}
