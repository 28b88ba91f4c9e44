// Other cluster managers' real servers, each in a pod of the local cluster.
import { readFileSync } from "node:fs";
import { HADOOP_SERVERS } from "../../dev/cluster/maven.ts";
import { startServers } from "./server-pod.ts";
import { QUICK_JVM } from "./specs.ts";

export const OPENS =
  "--add-opens java.base/java.lang=ALL-UNNAMED --add-opens java.security.jgss/sun.security.krb5=ALL-UNNAMED";
export const fixture = (name) => ({ [name]: readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8") });

export function startStandalone(version) {
  const start = "/opt/spark/bin/spark-class org.apache.spark.deploy";
  const script = `SPARK_MASTER_OPTS=-Dspark.master.rest.enabled=true ${start}.master.Master --host $HOST &
    echo $! > /tmp/master.pid
    until (: < /dev/tcp/$HOST/7077) 2> /dev/null; do sleep 0.2; done
    ${start}.worker.Worker --host $HOST --cores 32 --memory 32g spark://$HOST:7077`;
  return startServers({ image: `apache/spark:${version}`, script, readyLine: "Successfully registered with master" });
}

export function startDispatcher() {
  return startServers({
    image: "apache/spark:3.5.10",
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
  const script = `java ${QUICK_JVM} ${OPENS} -Xmx1g -Dlog4j2.level=INFO -cp '/conf:/opt/spark/jars/*:/tools/*' -Djava.security.krb5.conf=/conf/krb5.conf /conf/Yarn.java ${isSecure ? "$HOST /tmp" : ""}`;
  return startServers({
    image: "apache/spark:4.3.0",
    script,
    tools: HADOOP_SERVERS.directory,
    files: (host) => yarnFiles(host, isSecure),
  });
}
