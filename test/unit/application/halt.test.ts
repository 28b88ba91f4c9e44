// A driver that outlives its program, by its log alone: what becomes of it, and what finding that out costs.
import { describe, expect, test } from "vitest";
import { ANNOTATION, LABEL } from "../../../src/api/names.ts";
import { withAfterlife } from "../../../src/diagnosis/running-program.ts";
import { CONNECT_SERVER_CLASS, SERVER_CLASSES } from "../../../src/spark/model/classes.ts";
import { RunningHistory, SAYS } from "./running-history.ts";

const [HOUR, DAY] = [3600, 86_400];
const TWO = { executor: { instances: 2 } };
const ELASTIC = { dynamicAllocation: { enabled: true, minExecutors: 0, maxExecutors: 9 } };
const LOCAL = { master: "local" };
const PYTHON = { type: "Python", mainClass: undefined, mainApplicationFile: "local:///app/job.py" };
const FAILED = { reason: "ProgramFailed", message: "It failed" };
const driverOf = (labels, exitCode): any => ({
  metadata: { labels: { ...labels, [LABEL.role]: "driver" } },
  spec: {},
  status: { containerStatuses: [{ name: "spark-kubernetes-driver", state: { terminated: { exitCode } } }] },
});
const asJson = (line) => JSON.stringify({ level: "INFO", msg: line });

/** A day into its run, with the looks so far forgotten. */
function late(spec: object = TWO, executors = 2) {
  const history = RunningHistory.of(spec, executors).say(SAYS.context).wait(DAY);
  history.scans.length = 0;
  return history;
}

describe("a main that has thrown", () => {
  test.for<any>([
    ["its executors leave", () => late().say(SAYS.contextStops, SAYS.mainThrows()).removeExecutors(2)],
    ["dynamic allocation's last executors leave", () => late(ELASTIC).say(SAYS.mainThrows()).removeExecutors(2)],
    ["it never had a SparkContext", () => RunningHistory.of(TWO).say(SAYS.mainThrows())],
    ["its master is local", () => RunningHistory.of(LOCAL).say(SAYS.localMaster, SAYS.mainThrows())],
    ["only its jar names its class", () => RunningHistory.of({ mainClass: undefined }).say(SAYS.mainThrows("a.B"))],
    ["the operator was down", () => late().say(SAYS.mainThrows()).removeExecutors(2).restartOperator()],
    [
      "the operator restarts between two looks",
      () => RunningHistory.of(LOCAL).wait(590).say(SAYS.mainThrows()).wait(20).restartOperator(),
    ],
    [
      "a record gets between the JVM's words",
      () => RunningHistory.of(TWO).say(SAYS.mainThrows().replace('"main" ', `"main" ${asJson("Stopped")}\n`)),
    ],
  ])("fails the attempt within 35 s if %s", ([, begin]) => {
    const history = begin().wait(35);
    expect([history.state, history.diagnosis.reason]).toEqual(["FAILING", "ProgramFailed"]);
    expect(history.diagnosis.message).toMatch(
      /another thread keeps the JVM alive: java\.lang\.IllegalStateException: the ledger is empty \(at \S+main\(Main\.java:12\)\)/,
    );
  });

  test("is retried by its policy, and the next attempt starts clean", () => {
    const history = late({ ...TWO, restartPolicy: { type: "OnFailure", onFailureRetries: 1 } });
    history.say(SAYS.mainThrows()).removeExecutors(2).wait(35).kubelet();
    history.wait(60).kubelet();
    history.addExecutors(2).wait(DAY);
    expect([history.state, history.diagnosis, history.runs.length]).toEqual(["RUNNING", undefined, 2]);
  });

  test("is not said to linger just before its JVM exits", () => {
    const history = RunningHistory.of(LOCAL).wait(19).say(SAYS.mainThrows()).wait(2);
    expect([history.scans, history.diagnosis]).toEqual([[20], undefined]);
  });

  test("names the earlier failure that its exception follows from", () => {
    const stopped = SAYS.mainThrows(undefined, "Spark context stopped while waiting for backend");
    const history = RunningHistory.of(TWO).say(SAYS.quota, stopped).wait(35);
    expect([history.state, history.diagnosis.reason]).toEqual(["FAILING", "QuotaExceeded"]);
  });

  test("is looked for before a deadline", () => {
    const history = late({ ...LOCAL, activeDeadlineSeconds: 2 * DAY }, 0).say(SAYS.mainThrows());
    expect([history.wait(DAY).state, history.scans]).toEqual(["FAILING", [2 * DAY - 15]]);
    expect(history.diagnosis.message).toMatch(/activeDeadlineSeconds.*the ledger is empty/);
  });

  test("is never failed on an old look, and a log that cannot be read is asked for ever more seldom", () => {
    const history = RunningHistory.of(LOCAL).say(SAYS.mainThrows()).wait(20);
    history.isLogReadable = false;
    expect(history.wait(HOUR).state).toBe("RUNNING");
    expect(history.scans.length).toBeLessThan(25);
  });
});

test.for<any>([
  ["prints an exception that it has caught", {}, SAYS.mainThrows().replace('Exception in thread "main" ', "")],
  ["stops its context and does other work", {}, SAYS.contextStops],
  ["starts a new context", {}, SAYS.contextStops, SAYS.context],
  ["runs another spark-submit, which fails", {}, SAYS.mainThrows("com.example.Step")],
  ["does so from Python", PYTHON, SAYS.mainThrows()],
  ["runs a plain Java program, which fails", {}, SAYS.mainThrows().split("\n", 2).join("\n")],
  ["logs such a trace", {}, `26/01/01 00:00:00 INFO Steps: ${SAYS.mainThrows()}`],
  ["goes on with jobs in another thread", {}, SAYS.mainThrows(), SAYS.jobStarts],
  ["goes on with them after main has returned", {}, SAYS.watchdog("returned"), SAYS.jobStarts],
  ["loses a thread of its own", {}, SAYS.threadDies("cache-loader")],
  [
    "loses a result thread to a class that is missing",
    {},
    SAYS.threadDies(undefined, "java.lang.NoClassDefFoundError: a/B"),
  ],
  ["gets over the loss of a result thread", {}, SAYS.threadDies(), asJson(SAYS.jobFinishes)],
  ["is a shell", { mode: "client", mainClass: undefined, mainApplicationFile: "spark-shell" }, SAYS.threadDies()],
  ["is the Thrift server", { mode: "client", mainClass: SERVER_CLASSES[0] }, SAYS.watchdog("returned")],
])("no alarm for a program that %s", ([, spec, ...lines]) => {
  const history = late({ ...TWO, ...spec }).say(...lines);
  history.removeExecutors(2).wait(DAY).restartOperator().wait(DAY);
  expect([history.state, history.warnings, history.wakeMs]).toEqual(["RUNNING", [], undefined]);
});

test.for([SAYS.mainThrows(), SAYS.threadDies()])(
  "a driver that its watchdog lets live has only printed %j",
  (trace) => {
    const history = RunningHistory.of(LOCAL);
    history.pods[0].metadata.annotations = { [ANNOTATION.watchdog]: "true" };
    expect([history.say(trace).wait(200).state, history.warnings]).toEqual(["RUNNING", []]);
    expect(history.say(SAYS.watchdog("returned")).wait(DAY).warnings).toEqual(["DriverLingering"]);
  },
);

test("a main that has returned is reported, across a restart, and its threads may finish", () => {
  const history = late().say(SAYS.watchdog("returned", "pool-1-thread-1")).removeExecutors(2).wait(20);
  const { diagnosis } = history;
  expect(diagnosis.message).toBe(
    "The program's main has returned. Other threads (pool-1-thread-1) keep the driver alive",
  );
  expect(history.wait(DAY).rotateLog().restartOperator().wait(DAY).diagnosis).toEqual(diagnosis);
  expect([history.warnings, history.wakeMs]).toEqual([["DriverLingering"], undefined]);
  history.kubelet(0);
  expect([history.settle().state, history.diagnosis]).toEqual(["COMPLETED", undefined]);
});

test.for([
  [{ values: [], areAllKnown: true }, "Other threads (pool-of-hunter2) kept"],
  [{ values: ["hunter2"], areAllKnown: true }, /Other threads \(pool-of-\*+\) kept/],
  [{ values: [], areAllKnown: false }, "Other threads kept"],
] as any[])("the names of threads are the job's own words, with the secrets %j", ([secrets, words]) => {
  const log = `first\n${SAYS.watchdog("failed", "pool-of-hunter2")}\nlast`;
  expect(withAfterlife(FAILED, driverOf({}, 1), log, secrets).message).toMatch(words);
});

test.for<any>([
  [{ [LABEL.connectName]: "sql" }, 143, true],
  [{ [LABEL.connectName]: "sql" }, 1, false],
  [{}, 143, false],
])("a driver with the labels %j that exits with %i may have failed its probe: %s", ([labels, exitCode, isProbed]) => {
  const { message } = withAfterlife(FAILED, driverOf(labels, exitCode), "", { values: [], areAllKnown: true });
  expect(message.includes("liveness probe")).toBe(isProbed);
});

test.for(["task-result-getter-3", "dag-scheduler-event-loop", "dispatcher-CoarseGrainedScheduler"])(
  "the death of %s for want of heap fails the attempt, and the next has more",
  (thread) => {
    const restartPolicy = { type: "OnFailure", onFailureRetries: 1, onOutOfMemory: { factor: 2, maxMemory: "8g" } };
    const history = RunningHistory.of({ ...TWO, restartPolicy }, 2).say(SAYS.threadDies(thread), SAYS.jobStarts);
    expect(history.wait(35).app.status).toMatchObject({
      applicationState: { state: "FAILING" },
      diagnosis: {
        reason: "DriverOutOfHeap",
        message: expect.stringContaining(`thread ${thread} has died`),
        remedy: expect.stringContaining("from 1g to 2g"),
      },
      series: { driverMemoryFactor: 2 },
    });
  },
);

test("a Connect server whose SparkContext has stopped is restarted", () => {
  const server = { ...ELASTIC, mode: "client", mainClass: CONNECT_SERVER_CLASS, restartPolicy: { type: "Always" } };
  const history = late(server, 0).say(asJson(SAYS.contextStops)).wait(30);
  expect([history.state, history.diagnosis.message]).toEqual([
    "FAILING",
    expect.stringContaining("SparkContext has stopped"),
  ]);
  history.kubelet();
  expect(history.wait(60).runs).toHaveLength(2);
});

describe("executors that freeze", () => {
  const replace = (history, id) => history.wait(150).say(SAYS.silence(id)).removeExecutors(1).addExecutors(1).wait(30);

  test("are reported from the second on, also after a restart, until a job finishes", () => {
    const history = late();
    expect(replace(history, 1).diagnosis).toBeUndefined();
    expect(replace(history, 2).diagnosis).toMatchObject({
      reason: "ExecutorsFailing",
      remedy: expect.stringContaining("spec.executor.memory from 1g to 2g"),
    });
    expect(replace(history.restartOperator(), 3).diagnosis.message).toContain("3 times in a row");
    expect(history.say(SAYS.jobFinishes).wait(60).diagnosis).toBeUndefined();
    expect([history.wait(DAY).warnings, history.wakeMs]).toEqual([["ExecutorsFailing"], undefined]);
  });

  test("are forgotten if no more follow", () => {
    const history = replace(replace(late(), 1), 2);
    expect([history.wait(600).diagnosis, history.wait(DAY).wakeMs]).toEqual([undefined, undefined]);
  });

  test.for<any>([
    [
      "two on one lost node",
      (history) => history.say(SAYS.silence(1)).wait(60).say(SAYS.silence(2)).removeExecutors(2).addExecutors(2),
    ],
    ["two with a finished job between them", (history) => replace(replace(history, 1).say(SAYS.jobFinishes), 2)],
    ["two a day apart", (history) => replace(replace(history, 1).wait(DAY), 2)],
  ])("no alarm for %s", ([, act]) => {
    expect(act(late()).wait(DAY).warnings).toEqual([]);
  });
});

test.for<any>([
  ["nothing changes", (history) => history, []],
  ["it gains executors", (history) => history.addExecutors(5), []],
  ["it gives one up", (history) => history.removeExecutors(1), [20]],
  ["it gives up all", (history) => history.removeExecutors(9), [20, 60, 180, 600]],
  [
    "it gives one up every 10 s",
    (history) => Array.from({ length: 8 }, () => history.removeExecutors(1).wait(10)),
    [20, 80, 140],
  ],
])("the looks at a healthy job, if %s", ([, act, seconds]) => {
  const history = late(ELASTIC, 9);
  act(history);
  expect([history.wait(DAY).scans.map((each) => each - DAY), history.wakeMs]).toEqual([seconds, undefined]);
});
