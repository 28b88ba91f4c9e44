// What status says of a job that runs and is not well, and what finding that out costs.
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { summarize } from "../../../src/application/view/summary.ts";
import { RunningLog } from "../../../src/diagnosis/running-log.ts";
import { explainWait } from "../../../src/diagnosis/waiting.ts";
import { MOVES, moves } from "./moves.ts";
import { idOf, RunningHistory, SAYS } from "./running-history.ts";

const [HOUR, DAY] = [3600, 86_400];
const FOUR = { executor: { instances: 4 } };
const LOCAL = { master: "local" };
const dynamic = (minExecutors) => ({ dynamicAllocation: { enabled: true, minExecutors, maxExecutors: 9 } });

describe("the cost", () => {
  test("a healthy batch job has four looks, early in its run, and none after the operator restarts", () => {
    const history = RunningHistory.of(FOUR, 4).say(SAYS.context).wait(DAY).restartOperator().wait(DAY);
    expect([history.scans, history.warnings, history.wakeMs]).toEqual([[20, 60, 180, 600], [], undefined]);
  });

  test("a short job that had an executor has none", () => {
    const history = RunningHistory.of({}, 1).wait(15).removeExecutors(1).wait(2);
    history.kubelet(0);
    expect([history.settle().state, history.scans]).toEqual(["COMPLETED", []]);
  });

  test.for([
    ["its log", {}, SAYS.start("orders")],
    ["its log at level WARN", {}, SAYS.someStart],
    ["onStreamFailure", { onStreamFailure: "Warn" }, ""],
    ["a property", { sparkConf: { "spark.sql.streaming.checkpointLocation": "/state" } }, ""],
  ])("a job that is a stream by %s has one every 30 s, also after a restart", ([, spec, line]) => {
    const history = RunningHistory.of({ ...LOCAL, ...(spec as object) }).say(line);
    expect(history.wait(120).scans).toEqual([20, 50, 80, 110]);
    history.wait(HOUR).rotateLog().restartOperator().scans.length = 0;
    expect(history.wait(HOUR).scans).toHaveLength(120);
  });

  test("a log that cannot be read is not asked for more often, and supports no claim", () => {
    const history = RunningHistory.of(FOUR);
    history.isLogReadable = false;
    expect([history.wait(DAY).scans, history.warnings]).toEqual([[20, 60, 180, 600], []]);
  });
});

describe("too few executors", () => {
  test.for([
    ["the field", FOUR],
    ["sparkConf", { sparkConf: { "spark.executor.instances": "4" } }],
    ["totalExecutorCores", { totalExecutorCores: 8, executor: { cores: 2 } }],
    ["dynamic allocation's minimum", dynamic(4)],
    [
      "that minimum in sparkConf",
      { sparkConf: { "spark.dynamicAllocation.enabled": "true", "spark.dynamicAllocation.minExecutors": "4" } },
    ],
  ])("by %s: a quota's words follow the count, until the rest come", ([, spec]) => {
    const history = RunningHistory.of(spec, 2).say(SAYS.quota).wait(20);
    expect(history.diagnosis.message).toMatch(/^2 of 4 executors are running\. .*exceeded quota: few/);
    expect(summarize(history.app).executors).toBe("2/4");
    history.wait(HOUR).say(SAYS.quota).restartOperator().addExecutors(1).wait(HOUR);
    expect(history.diagnosis.message).toMatch(/^3 of 4/);
    expect([history.addExecutors(1).settle().diagnosis, history.warnings]).toEqual([undefined, ["QuotaExceeded"]]);
  });

  test("the scheduler's words are found behind a pod that is starting normally", () => {
    const conditions = [{ type: "PodScheduled", status: "False", message: "0/1 nodes: 1 Insufficient cpu." }];
    const history = RunningHistory.of(FOUR, 2).addExecutors(1, { phase: "Pending" });
    expect(history.addExecutors(1, { phase: "Pending", conditions }, {}).settle().diagnosis).toMatchObject({
      reason: "Unschedulable",
      message: expect.stringMatching(/^2 of 4 executors are running\. .*Insufficient cpu/),
    });
  });

  test("a replacement that is refused late in the run is reported, once, across a restart", () => {
    const history = RunningHistory.of(FOUR, 4).wait(DAY).removeExecutors(1).wait(1).say(SAYS.quota).wait(20);
    expect(history.say(SAYS.quota).restartOperator().wait(HOUR).diagnosis.message).toMatch(/^3 of 4/);
    expect(history.warnings).toEqual(["QuotaExceeded"]);
  });

  test("a pod that takes minutes to start is named", () => {
    const history = RunningHistory.of(FOUR, 3).addExecutors(1, { phase: "Pending" });
    expect(history.wait(179).diagnosis).toBeUndefined();
    expect(history.wait(1).diagnosis.message).toMatch(/^3 of 4 .* app-exec-4 is taking minutes to start/);
  });

  test("a driver that asks for fewer than the spec is reported without a cause", () => {
    const history = RunningHistory.of(FOUR, 1).say(SAYS.context).wait(DAY).restartOperator();
    expect([history.diagnosis.message, history.warnings]).toEqual([
      expect.stringMatching(/^1 of 4/),
      ["TooFewExecutors"],
    ]);
  });

  test.for<any>([
    ["an ordinary start", FOUR, (job) => job.say(SAYS.context).wait(50).addExecutors(4)],
    ["slow packages", { deps: { packages: ["a:b:1"] } }, (job) => job.wait(170).addExecutors(1)],
    [
      "batches",
      { executor: { instances: 40 } },
      (job) => Array.from({ length: 8 }, () => job.addExecutors(5).wait(50)),
    ],
    ["a scale-down", { ...dynamic(1), ...FOUR }, (job) => job.addExecutors(4).wait(90).removeExecutors(3)],
    ["a refused scale-up", dynamic(1), (job) => job.addExecutors(2).say(SAYS.quota)],
    ["an idle job whose minimum is none", dynamic(0), (job) => job],
    ["a stopped context", FOUR, (job) => job.addExecutors(4).wait(90).removeExecutors(4)],
    [
      "a refusal that has passed",
      FOUR,
      (job) => job.say(SAYS.quota).wait(5).addExecutors(4).wait(5).removeExecutors(4),
    ],
    ["a properties file that may set the count", { propertiesFile: { configMap: "a", key: "b" } }, (job) => job],
    ["a local master in the spec", { ...LOCAL, ...FOUR }, (job) => job.say(SAYS.context, SAYS.localMaster)],
  ])("no alarm for %s", ([, spec, act]) => {
    const history = RunningHistory.of(spec);
    act(history);
    expect([history.wait(DAY).state, history.warnings, history.wakeMs]).toEqual(["RUNNING", [], undefined]);
  });
});

describe("unused executors", () => {
  test("a local master is named, and not forgotten with the log", () => {
    const history = RunningHistory.of(FOUR).say(SAYS.context, SAYS.localMaster).wait(20);
    const { diagnosis } = history;
    expect(diagnosis.message).toContain("unused: the program sets a local master");
    expect(history.wait(DAY).rotateLog().restartOperator().wait(DAY).diagnosis).toEqual(diagnosis);
    expect([history.warnings, history.scans.length]).toEqual([["ExecutorsUnused"], 5]);
  });

  test("without a SparkContext in the log both causes are named, until an executor comes", () => {
    const history = RunningHistory.of().wait(60);
    expect(history.diagnosis.message).toContain("has not started a SparkContext, or it sets a local master");
    expect(history.addExecutors(1).settle().diagnosis).toBeUndefined();
  });

  test.for([
    [SAYS.localMaster, ["ExecutorsUnused"]],
    [SAYS.context, []],
  ])("a job that succeeds at once after %j has the events %j", ([line, warnings]) => {
    const history = RunningHistory.of().say(line);
    history.kubelet(0);
    expect([history.settle().state, history.diagnosis, history.warnings]).toEqual(["COMPLETED", undefined, warnings]);
  });
});

describe("a dead query", () => {
  const stream = (spec = {}) =>
    RunningHistory.of({ ...LOCAL, ...spec })
      .say(SAYS.start("orders"))
      .wait(HOUR);
  const TEMPORARY = "file:/tmp/temporary-1";

  test("is reported with its exception, and outlasts both the log and the operator", () => {
    const history = stream().say(SAYS.death("orders")).wait(30);
    const { diagnosis } = history;
    expect(diagnosis.message).toMatch(
      new RegExp(
        `^Streaming query orders died: java.lang.IllegalStateException: no such topic.* .id = ${idOf(1)}, at 2026-01-01T01:00:00Z.$`,
      ),
    );
    expect(history.restartOperator().wait(60).rotateLog().restartOperator().wait(HOUR).diagnosis).toEqual(diagnosis);
    expect(history.say(SAYS.start("orders", 2)).wait(30).diagnosis).toBeUndefined();
    expect([history.warnings, history.runs.length]).toEqual([["StreamingQueryFailed"], 1]);
  });

  test("is remembered while a refused edit takes its place in the diagnosis", () => {
    const history = stream().say(SAYS.death("orders")).wait(30).rotateLog();
    history.edit({ master: "nonsense" });
    expect(history.wait(60).restartOperator().diagnosis.reason).toBe("EditRefused");
    history.edit(LOCAL);
    expect(history.settle().diagnosis.reason).toBe("StreamingQueryFailed");
  });

  test.for([
    ["its name starts with another id", "orders", SAYS.start("orders", 2), false],
    ["its id starts", "", SAYS.start("", 1), false],
    ["it has neither name nor checkpoint, and such a query starts", "", SAYS.start("", 2, TEMPORARY), false],
    ["the log level hides which query starts", "orders", SAYS.someStart, false],
    ["another name starts", "orders", SAYS.start("refunds", 2), true],
    ["another checkpoint starts", "", SAYS.start("", 2), true],
    ["a query without a name starts", "orders", SAYS.start("", 2, TEMPORARY), true],
  ])("when %s", ([, name, start, isStillDead]) => {
    const history = stream().say(SAYS.death(name)).wait(30).say(start).wait(30);
    expect([history.warnings.length, history.diagnosis !== undefined]).toEqual([1, isStillDead]);
  });

  test.for([true, false])("shows no secret, where all of them are known: %s", (areAllKnown) => {
    const log = new RunningLog({}, { isJvm: true, mainClass: undefined, isServer: false });
    for (const line of SAYS.death("to correct-horse", 1, "correct-horse is refused").split("\n")) log.add(line, 0);
    const [{ description }] = log.facts(
      { placeholders: {}, secrets: { values: ["correct-horse"], areAllKnown } },
      0,
    ).deadQueries!;
    expect(description).toMatch(/^Streaming query to \*+ died: java\.lang\.IllegalStateException/);
    expect([description.includes("correct-horse"), description.includes("is refused")]).toEqual([false, areAllKnown]);
  });

  test("of several, the first leads, and each clears by itself", () => {
    const history = stream().say(SAYS.death("My Query [1]"), SAYS.death("refunds", 2)).wait(30).rotateLog();
    expect(history.diagnosis.message).toMatch(/^2 streaming queries are dead\. Streaming query My Query \[1\] /);
    history.restartOperator().say(SAYS.start("My Query [1]", 3)).wait(30);
    expect(history.diagnosis.message).toMatch(/^Streaming query refunds /);
  });

  test("under Fail, ends the attempt, and the next starts clean", () => {
    const history = stream({ supervise: true }).say(SAYS.death("orders")).wait(HOUR);
    history.edit({ onStreamFailure: "Fail" });
    expect([history.wait(60).state, history.runs.length]).toEqual(["FAILING", 1]);
    history.kubelet();
    history.wait(60).kubelet();
    expect([history.wait(HOUR).state, history.diagnosis, history.runs.length]).toEqual(["RUNNING", undefined, 2]);
    expect(history.app.status.attempts[0]).toMatchObject({
      outcome: "Failed",
      diagnosis: { reason: "StreamingQueryFailed" },
    });
  });

  test("under Fail, is left to a program that starts it again, and is never judged on an old look", () => {
    const history = stream({ onStreamFailure: "Fail" }).say(SAYS.death("orders")).wait(30);
    history.say(SAYS.start("orders")).isLogReadable = false;
    expect(history.wait(HOUR).restartOperator().wait(HOUR).state).toBe("RUNNING");
    history.isLogReadable = true;
    expect([history.wait(30).state, history.diagnosis]).toEqual(["RUNNING", undefined]);
  });

  test("under Fail, no history has two live drivers or runs an attempt twice", () => {
    const all = {
      ...MOVES,
      die: (history) => history.say(SAYS.death("orders")),
      wait: (history) => (history.nowMs += 30_000),
    };
    let failures = 0;
    const property = fc.property(moves("die", "wait", "wait", "kubelet"), (names) => {
      const history = RunningHistory.of({ ...LOCAL, onStreamFailure: "Fail", supervise: true });
      // Only dead queries end its drivers, so that each further run counts one.
      for (const name of names) if (!["succeed", "fail", "deletePod"].includes(name)) all[name](history);
      expect(history.violations).toEqual([]);
      failures += history.runs.length - 1;
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
    expect(failures).toBeGreaterThan(20);
  });
});

test("a kubelet's slow cache is no diagnosis, unless it lasts", () => {
  const pod: any = { metadata: { creationTimestamp: new Date(0).toISOString() }, spec: { nodeName: "a" }, status: {} };
  const message =
    'MountVolume.SetUp failed for volume "conf" : failed to sync configmap cache: timed out waiting for the condition';
  const reasonAt = (ms) => explainWait(pod, [{ type: "Warning", reason: "FailedMount", message }], ms)?.reason;
  expect([reasonAt(10_000), reasonAt(90_000)]).toEqual([undefined, "PodNotStarting"]);
});
