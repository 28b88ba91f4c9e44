// How the watchdog gets into a driver. test/long/pods/stuck.test.ts runs it.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { isWatchdogCompiled } from "../../../dev/generate/watchdog.ts";
import { ANNOTATION, LABEL } from "../../../src/api/names.ts";
import { CLIENT_PORT } from "../../../src/spark/model/connect.ts";
import { makeFiles } from "../../support/dry-run.ts";
import { submit } from "../../support/submit.ts";

const AGENT = "-javaagent:/opt/spark/conf/firesteel/watchdog.jar";
const PYTHON = { type: "Python", mainClass: undefined, mainApplicationFile: "local:///app/job.py" };
const DUMP = "-XX:ArchiveClassesAtExit=/tmp/classes.jsa";
const OPTIONS = "spark.driver.defaultJavaOptions";

function pathsIn({ pod }) {
  const { items } = pod.spec.volumes.find(({ name }) => name === "spark-conf-volume-driver").configMap;
  return items.slice(1).map(({ path }) => path);
}

test("the jar is of the source as it is now; else run `npm run generate`", () => {
  expect(isWatchdogCompiled()).toBe(true);
});

test.for<any>([
  ["a JVM job", {}, ["firesteel/watchdog.jar", "spark-env.sh"], undefined],
  ["a Python job", PYTHON, ["firesteel/watchdog.jar", "spark-env.sh", "firesteel/sitecustomize.py"], undefined],
  ["a job with a conf directory of its own", { sparkConfigMap: "conf" }, ["firesteel/watchdog.jar"], AGENT],
  [
    "such a job with options of its own",
    { sparkConfigMap: "conf", sparkConf: { [OPTIONS]: "-Xss4m" } },
    ["firesteel/watchdog.jar"],
    `${AGENT} -Xss4m`,
  ],
  ["such a job, with an image whose Java is unknown", { sparkConfigMap: "conf", image: "team/spark:1" }, [], undefined],
  ["a job that writes a class archive", { sparkConf: { [OPTIONS]: DUMP } }, [], DUMP],
  ["a job that turns it off", { driver: { env: [{ name: "FIRESTEEL_WATCHDOG", value: "off" }] } }, [], undefined],
  ["a shell", { mode: "client", mainClass: undefined, mainApplicationFile: "spark-shell" }, [], undefined],
])("the files and options of %s", ([, spec, paths, options]) => {
  const built = submit({ ...spec, driver: { javaOptions: "-Dmine=1", ...spec.driver } });
  const { data, binaryData } = built.prerequisites[0];
  expect([pathsIn(built), built.conf[OPTIONS], built.conf["spark.driver.extraJavaOptions"]]).toEqual([
    paths,
    options,
    "-Dmine=1",
  ]);
  expect(ANNOTATION.watchdog in (built.pod.metadata.annotations ?? {})).toBe(paths.length > 0);
  expect(Object.keys({ ...data, ...binaryData })).toEqual(
    expect.arrayContaining(paths.map((path) => path.replace("firesteel/", ""))),
  );
});

test.for([
  ['MODULES="java.base java.instrument java.sql"', "-Da=b", true],
  ['JAVA_VERSION="1.8.0_402"', "-Da=b", true],
  ['MODULES="java.base java.sql"', "-Da=b", false],
  ['MODULES="java.instrument"', DUMP, false],
] as const)("the image's own variables stay, where its Java has %s and %s", ([release, own, canLoad]) => {
  const root = makeFiles({ release: `${release}\n`, "firesteel/watchdog.jar": "", "firesteel/sitecustomize.py": "" });
  const env = { ...process.env, JAVA_HOME: root, SPARK_CONF_DIR: root, SPARK_SUBMIT_OPTS: own, PYTHONPATH: "/lib" };
  const script = `${submit(PYTHON).prerequisites[0].data["spark-env.sh"]} printenv SPARK_SUBMIT_OPTS PYTHONPATH`;
  const agent = canLoad ? `-javaagent:${root}/firesteel/watchdog.jar ` : "";
  expect(spawnSync("bash", ["--norc", "-euc", script], { env, encoding: "utf8" }).stdout).toBe(
    `${agent}${own}\n/lib:${root}/firesteel\n`,
  );
});

test.for<any>([
  ["once it takes clients", { startupProbe: { tcpSocket: { port: CLIENT_PORT } } }, {}, [CLIENT_PORT, 7078]],
  ["once that port is open, if clients reach it through a proxy", {}, {}, [7078, 7078]],
  ["wherever that port is", {}, { sparkConf: { "spark.driver.port": "9000" } }, [9000, 9000]],
  ["unless its template has a probe", { livenessProbe: { tcpSocket: { port: 1 } } }, {}, [undefined, 1]],
  ["unless it may not have started by then", { startupProbe: { tcpSocket: { port: 1 } } }, {}, [1, undefined]],
  ["unless Spark picks the port", {}, { sparkConf: { "spark.driver.port": "0" } }, [undefined, undefined]],
  ["unless it is on loopback", {}, { sparkConf: { "spark.driver.bindAddress": "127.0.0.1" } }, [undefined, undefined]],
  ["unless it shares its node's ports", {}, { driver: { hostNetwork: true } }, [undefined, undefined]],
])("a Connect server is probed at its RPC port %s", ([, probes, spec, ports]) => {
  const template = { spec: { containers: [{ name: "spark-kubernetes-driver", ...probes }] } };
  const changes = { mode: "client", ...spec, driver: { template, ...spec.driver } };
  const { driver } = submit(changes, { labels: { [LABEL.connectName]: "sql" } });
  expect([driver.startupProbe?.tcpSocket.port, driver.livenessProbe?.tcpSocket.port]).toEqual(ports);
});
