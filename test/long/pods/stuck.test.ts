// Real drivers that would outlive their program, their SparkContext or one of Spark's threads.
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { JAVA_HOME } from "../../../dev/cluster/layers.ts";
import { compileWatchdog } from "../../../dev/generate/watchdog.ts";
import { run } from "../../../dev/processes.ts";
import jar from "../../../src/spark/pod/watchdog/jar.json" with { type: "json" };
import { makeFiles } from "../../support/dry-run.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { eventually } from "../../support/kube.ts";
import { diagnosed, Namespace, useOperator } from "../../support/namespace.ts";
import { merge, QUICK_JVM, realSpark, SMALL_CONNECT_SERVER } from "../../support/specs.ts";

useOperator();
let files;
beforeAll(async () => {
  files = await serveJobFiles();
  cpSync(new URL("../../fixtures/stuck.py", import.meta.url), join(files.root, "stuck.py"));
});
afterAll(() => files.close());

const jvm = (...args) => ({ ...files.jvm(...args), mainClass: "fixture.Stuck" });
const python = (...args) => ({ type: "Python", mainApplicationFile: `${files.url}/stuck.py`, arguments: args });
const LOCAL = { master: "local[2]", executor: undefined };
const JSON_LOG = { sparkConf: { "spark.log.structuredLogging.enabled": "true" } };
const NO_WATCHDOG = { driver: { env: [{ name: "FIRESTEEL_WATCHDOG", value: "off" }] } };
const ONE_RETRY = { type: "OnFailure", onFailureRetries: 1, onFailureRetryInterval: 1 };
const QUIET = "rootLogger.level=warn\nrootLogger.appenderRef.a.ref=a\nappender.a.type=Console\nappender.a.name=a\n";
const PATIENCE_MS = 240_000;

async function start(version, spec) {
  const space = await Namespace.create();
  await space.create("configmaps", { metadata: { name: "quiet" }, data: { "log4j2.properties": QUIET } });
  await space.submit(realSpark(version, spec));
  return space;
}

function firstAttempt(space, name = "app") {
  return eventually(async () => {
    const { attempts } = await space.status(name);
    expect(attempts[0].outcome).toBeDefined();
    return attempts[0];
  }, PATIENCE_MS);
}

test("the watchdog's jar holds what its source compiles to, and nothing else", async () => {
  const [fresh, kept] = [makeFiles({}), makeFiles({})];
  await compileWatchdog(fresh);
  await run([join(JAVA_HOME, "bin/jar"), "x"], { cwd: kept, input: Buffer.from(jar.base64, "base64") });
  expect(await run(["diff", "-r", "--exclude=MANIFEST.MF", "--new-file", fresh, kept])).toBe("");
});

describe.concurrent("main fails beside a thread that lives", () => {
  test("on Kubernetes, the attempt fails with its exception and is retried", async () => {
    const space = await start("4.3.0", { ...jvm("throw"), restartPolicy: ONE_RETRY });
    const attempt = await firstAttempt(space);
    expect(attempt).toMatchObject(diagnosed("ProgramFailed", "IllegalStateException: the ledger is empty"));
    expect(attempt.diagnosis.message).toContain("Other threads (uploader) kept the driver alive");
    await space.shows({ executionAttempts: 2 });
    await space.close();
  });

  test.for<any>([
    [
      "Java 11, a local master and a conf directory of its own",
      "3.5.10",
      () => ({ ...jvm("throw"), sparkConfigMap: "quiet" }),
    ],
    ["no SparkContext, and a handler of its own", "4.3.0", () => jvm("throw-early")],
    ["Python, with a JSON log", "4.3.0", () => ({ ...python("raise"), ...JSON_LOG })],
  ])("the watchdog ends it with %s", async ([, version, spec]) => {
    const attempt = await firstAttempt(await start(version, { ...spec(), ...LOCAL }));
    expect(attempt).toMatchObject({ exitCode: 1, ...diagnosed("ProgramFailed", "the ledger is empty") });
  });

  test("Python's other threads finish their jobs first", async () => {
    const space = await start("3.5.10", { ...python("raise-beside-job"), ...LOCAL });
    expect(await firstAttempt(space)).toMatchObject(
      diagnosed("ProgramFailed", "code 1: ValueError: the ledger is empty"),
    );
    expect(await space.log()).toContain("The table is written");
  });
});

describe.concurrent("by its log", () => {
  test("a client-mode driver without a watchdog is failed all the same", async () => {
    const space = await start("3.5.10", { ...jvm("throw"), mode: "client", ...NO_WATCHDOG });
    const words = "keeps the JVM alive: java.lang.IllegalStateException: the ledger is empty";
    expect(await firstAttempt(space)).toMatchObject(diagnosed("ProgramFailed", words));
    await space.reaches("FAILED");
  });

  test("a main that returns is reported, and its thread may finish", async () => {
    const space = await start("4.3.0", jvm("return", "70"));
    await eventually(() => space.shows(diagnosed("DriverLingering", "Other threads (uploader) keep")), PATIENCE_MS);
    expect((await firstAttempt(space)).outcome).toBe("Succeeded");
    expect(await space.log()).toContain("The uploader has finished");
  });
});

test.concurrent.for<any>([
  ["Java", () => jvm("recover", "40")],
  ["Python", () => python("recover")],
])("a %s program that gets over its errors is left alone", async ([, spec]) => {
  const space = await start("4.3.0", { ...spec(), ...LOCAL });
  expect((await firstAttempt(space)).outcome).toBe("Succeeded");
});

test.concurrent.for<any>([
  ["its watchdog", "4.3.0", {}, 52],
  ["its log", "3.5.10", NO_WATCHDOG, undefined],
])("a result thread runs out of heap, and by %s the next driver has more", async ([, version, spec, exitCode]) => {
  const restartPolicy = { ...ONE_RETRY, onOutOfMemory: { factor: 2, maxMemory: "2g" } };
  const space = await start(version, { ...jvm("swell"), ...LOCAL, ...spec, restartPolicy });
  const attempt = await firstAttempt(space);
  expect([attempt.exitCode, attempt.diagnosis.reason]).toEqual([exitCode, "DriverOutOfHeap"]);
  await space.shows({ executionAttempts: 2, series: { driverMemoryFactor: 2 } });
  await space.close();
});

test.concurrent("a task freezes each new executor", async () => {
  const sparkConf = {
    "spark.network.timeout": "15s",
    "spark.network.timeoutInterval": "2s",
    "spark.executor.heartbeatInterval": "2s",
    "spark.task.maxFailures": "100",
  };
  const space = await start("4.3.0", { ...jvm("freeze"), sparkConf, executor: { terminationGracePeriodSeconds: 1 } });
  const expected = { applicationState: { state: "RUNNING" }, ...diagnosed("ExecutorsFailing", "times in a row") };
  await eventually(() => space.shows(expected), PATIENCE_MS);
  await space.close();
});

test.concurrent.for([
  ["INFO", "it can run no query"],
  ["WARN", "fails its liveness probe"],
])("a Connect server whose SparkContext stops at log level %s is restarted", async ([level, words]) => {
  const space = await Namespace.create();
  const sparkConf = {
    "spark.jars": `${files.url}/job.jar`,
    "spark.extraListeners": "fixture.Stuck$Stopper",
    "spark.test.stopAt": `${files.url}/${space.name}`,
    "spark.log.level": level,
    "spark.driver.extraJavaOptions": QUICK_JVM,
  };
  const dynamicAllocation = { enabled: true, minExecutors: 0, maxExecutors: 1 };
  await space.connect(merge(SMALL_CONNECT_SERVER, { sparkConf, dynamicAllocation, executor: { instances: 0 } }));
  await space.has("sparkconnects", "sql", { status: { state: "Ready" } });
  writeFileSync(join(files.root, space.name), "");
  expect(await firstAttempt(space, "sql-server")).toMatchObject(diagnosed("ProgramFailed", words));
  rmSync(join(files.root, space.name));
  await space.shows({ executionAttempts: 2, applicationState: { state: "RUNNING" } }, "sql-server");
  await space.has("sparkconnects", "sql", { status: { state: "Ready" } });
  await space.close();
});
