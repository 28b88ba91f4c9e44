// Real Spark, made to fail in each way that shows only in its output.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { serveJobFiles } from "../../support/job-files.ts";
import { eventually, kubectl } from "../../support/kube.ts";
import { Namespace, useOperator } from "../../support/namespace.ts";
import { realSpark } from "../../support/specs.ts";

useOperator();
let files;
beforeAll(async () => void (files = await serveJobFiles()));
afterAll(() => files.close());

const LOCAL = { master: "local", executor: undefined };

const CASES = [
  {
    title: "a Python exception",
    spec: () => files.python("throw"),
    exitCode: 1,
    reason: "ProgramFailed",
    message: /ZeroDivisionError: integer division or modulo by zero \(at \S+job\.py, line \d+\)/,
  },
  {
    title: "a Java exception",
    spec: () => files.jvm("throw"),
    exitCode: 1,
    reason: "ProgramFailed",
    message: /java\.lang\.ArithmeticException: no rows for 2024/,
  },
  {
    title: "a Python exception in a task",
    spec: () => ({ ...files.python("throw-in-task"), ...LOCAL }),
    exitCode: 1,
    reason: "ProgramFailed",
    message: /ZeroDivisionError: integer division or modulo by zero \(at \S+job\.py, line \d+\)/,
  },
  {
    title: "a Java exception under Python",
    spec: () => ({ ...files.python("read-missing"), ...LOCAL }),
    exitCode: 1,
    reason: "ProgramFailed",
    message: /Input path does not exist: file:\/no\/such\/input/,
  },
  {
    title: "a missing main class",
    spec: () => ({ ...files.jvm(), mainClass: "fixture.Absent" }),
    exitCode: 101,
    reason: "MainClassNotFound",
    message: /fixture\.Absent/,
  },
  {
    title: "a missing jar",
    spec: () => ({ ...files.jvm(), mainApplicationFile: "local:///opt/app/absent.jar" }),
    reason: "FileNotFound",
    message: /\/opt\/app\/absent\.jar/,
  },
  {
    title: "a missing script",
    spec: () => ({ type: "Python", mainApplicationFile: "local:///opt/app/absent.py" }),
    reason: "FileNotFound",
    message: /\/opt\/app\/absent\.py/,
  },
  {
    title: "a URL that is not there",
    spec: () => ({ ...files.jvm("report"), deps: { jars: [`${files.url}/absent.jar`] } }),
    reason: "DependencyDownloadFailed",
    message: /absent\.jar/,
  },
  {
    title: "a bucket without its connector",
    spec: () => ({ ...files.jvm("report"), deps: { files: ["s3a://bucket/a.txt"] } }),
    reason: "DependencyDownloadFailed",
    message: /S3AFileSystem/,
  },
  {
    title: "a package that no repository has",
    spec: () => ({ ...files.jvm("report"), deps: { packages: ["test.firesteel:absent:1.0"] } }),
    reason: "DependencyDownloadFailed",
    message: /test\.firesteel#absent;1\.0/,
  },
  {
    title: "the driver's heap",
    spec: () => files.jvm("fill-driver-heap"),
    reason: "DriverOutOfHeap",
    message: /Java heap space/,
  },
];

describe.for(["4.3.0", "3.5.10"])("Spark %s", (version) => {
  test.concurrent.for(CASES)("explains $title", async ({ spec, exitCode, reason, message }) => {
    const space = await Namespace.create();
    await space.submit(realSpark(version, spec()));
    const status = await space.reaches("FAILED");

    expect(status.diagnosis, await space.log()).toMatchObject({ reason, message: expect.stringMatching(message) });
    const { terminated } = (await space.get("pods", "app-driver")).status.containerStatuses[0].state;
    expect(status.attempts[0].exitCode).toBe(exitCode ?? terminated.exitCode);
    expect(status.applicationState.errorMessage).toContain(`exited with code ${terminated.exitCode}`);
    await eventually(async () =>
      expect(await space.events()).toContainEqual(expect.objectContaining({ type: "Warning", reason })),
    );
  });

  // Spark 3.5 lingers for over a minute after this exception, and the diagnosis must not wait for its exit.
  test.concurrent("names the account and the permission that a driver lacks", async () => {
    const space = await Namespace.create();
    await space.submit(realSpark(version, { ...files.jvm("report"), driver: { serviceAccount: undefined } }));
    // On Spark 3.5, a thread of its Kubernetes client outlives main.
    const said =
      /^The driver exited with code 1: The driver's service account, default, may not get pods(\. Other threads \(OkHttp .*\) kept the driver alive, so Firesteel ended it\.)?$/;
    expect(await space.reaches("FAILED")).toMatchObject({
      diagnosis: { reason: "DriverForbidden", message: expect.stringMatching(said) },
    });
    await space.close();
  });
});

test.concurrent("masks a Secret's value in the program's exception, and shows the reason as a column", async () => {
  const space = await Namespace.create();
  await space.create("secrets", { metadata: { name: "login" }, stringData: { word: "correct-horse" } });
  const env = [{ name: "TEST_WORD", valueFrom: { secretKeyRef: { name: "login", key: "word" } } }];
  await space.submit(realSpark("4.3.0", { ...files.python("throw-secret"), driver: { env } }));

  const status = await space.reaches("FAILED");
  expect(status.diagnosis.message).toContain("ValueError: cannot log in with *****");
  await eventually(async () =>
    expect((await space.events()).map(({ reason }) => reason)).toContain("SparkApplicationFailed"),
  );
  expect(JSON.stringify([status, await space.events()])).not.toContain("correct-horse");
  expect(await kubectl(["-n", space.name, "get", "sparkapp"])).toMatch(/REASON\napp +FAILED +1 .* ProgramFailed\n/);
});

test.concurrent("counts executors that cannot start, and gives the last one's reason", async () => {
  const space = await Namespace.create();
  // A bad value, because Spark tells its JVMs to ignore flags that they do not know.
  const javaOptions = "-Xss1x";
  await space.submit(realSpark("4.3.0", { ...files.jvm("report"), executor: { javaOptions } }));

  const { diagnosis, attempts } = await space.reaches("FAILED");
  expect(diagnosis.reason).toBe("ExecutorsFailing");
  expect(diagnosis.message).toMatch(/code 11: \d+ executors have failed.*Invalid thread stack size: -Xss1x/);
  expect(attempts[0].failedExecutors).toBeGreaterThanOrEqual(3);
  expect((await space.events()).length).toBeLessThan(40);
});

test.concurrent(
  "tells an executor's exhausted heap from the driver's, and gives only executors more next time",
  async () => {
    const space = await Namespace.create();
    const restartPolicy = {
      type: "OnFailure",
      onFailureRetries: 1,
      onFailureRetryInterval: 1,
      onOutOfMemory: { factor: 1.5 },
    };
    await space.submit(
      realSpark("4.3.0", {
        ...files.jvm("fill-executor-heap"),
        sparkConf: { "spark.task.maxFailures": "1" },
        restartPolicy,
      }),
    );

    const status = await space.shows({ executionAttempts: 2 });
    expect(status.attempts[0].diagnosis.reason).toBe("ExecutorOutOfHeap");
    const configMap = await space.attemptConfigMap(`sparkoperator.k8s.io/submission-id=${status.submissionID}`);
    expect(configMap.data["spark.properties"]).toMatch(/^spark.driver.memory=512m$.*^spark.executor.memory=768m$/ms);
    await space.close();
  },
);

test.concurrent("says that a quota keeps the executors out, while the driver waits for them", async () => {
  const space = await Namespace.create();
  await space.create("resourcequotas", { metadata: { name: "one-pod" }, spec: { hard: { pods: "1" } } });
  // Spark 4.3 gives up within seconds; the corpus has that.
  await space.submit(realSpark("3.5.10", files.jvm("report")));

  const { diagnosis } = await space.shows({
    applicationState: { state: "RUNNING" },
    diagnosis: { message: expect.stringContaining("executors") },
  });
  expect(diagnosis).toMatchObject({ reason: "QuotaExceeded", message: expect.stringContaining("one-pod") });
  await space.close();
});

test.concurrent("ends a JVM that a thread keeps alive, and keeps its log", async () => {
  const space = await Namespace.create();
  await space.submit(realSpark("4.3.0", { ...files.jvm("leave-thread"), ...LOCAL }));
  await space.logs("main has returned");
  await space.edit({ activeDeadlineSeconds: 1 });

  const { diagnosis } = await space.reaches("FAILED");
  expect(diagnosis).toMatchObject({
    reason: "ActiveDeadlineExceeded",
    remedy: expect.stringContaining("non-daemon thread"),
  });
  expect(await space.log()).toContain("main has returned");
  expect(space.drivers()).toHaveLength(1);
});
