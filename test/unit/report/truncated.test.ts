// Runs of which the history server has only a part, or nothing.
import fc from "fast-check";
import { expect, test } from "vitest";
import * as z from "zod";
import { explainAbsence } from "../../../src/history/absence.ts";
import { HistoryClient } from "../../../src/history/client.ts";
import { ListSplitter } from "../../../src/history/list-splitter.ts";
import { readAttempt, readRun } from "../../../src/history/read.ts";
import { findingsOf } from "../../../src/report/findings.ts";
import { gapsOf } from "../../../src/report/gaps.ts";
import { notesOf } from "../../../src/report/tables.ts";
import { toReading, toTrend } from "../../../src/report/trend.ts";
import { loadAnswers, startHistoryServer } from "../../support/history-answers.ts";

async function load(name): Promise<any> {
  const server = await startHistoryServer();
  server.logs.set("id", loadAnswers(name));
  const client = new HistoryClient(server.url);
  return readRun(client, "id", (await readAttempt(client, "id"))!);
}

function addIdle(run, fromId, count, changes = {}) {
  const like = run.executors.find(({ id }) => id === "1");
  for (let id = fromId; id < fromId + count; id++)
    run.executors.push({ ...like, id: String(id), totalDuration: 0, completedTasks: 0, ...changes });
}

const ENDED = { removeTime: 1, removeReason: "Executor killed by driver." };
const dropStages = (run) => run.stages.forEach((stage) => (stage.stageId += 100));
const savingsOf = (run) =>
  findingsOf(run, { hasSucceeded: true, ranOutOf: [], resource: "application", isSized: false })
    .map(({ reason }) => reason)
    .sort();

test.for([
  ["nothing missing", () => {}, undefined],
  ["pods that never registered", (run) => addIdle(run, 70, 5, ENDED), undefined],
  ["100 ended executors, which are all", (run) => addIdle(run, 62, 100, ENDED), undefined],
  ["more ended executors than Spark's limit", (run) => addIdle(run, 70, 150, ENDED), undefined],
  ["its first stages gone", dropStages, "spark.ui.retainedStages on that server"],
  ["as many ended executors as are left after a drop", (run) => addIdle(run, 72, 91, ENDED), "retainedDeadExecutors"],
  [
    "tasks that no executor has run",
    (run) => {
      addIdle(run, 70, 1);
      run.stages[0].numCompleteTasks++;
    },
    "retainedDeadExecutors",
  ],
  ["events that the driver dropped", (run) => run.stages[0].numCompleteTasks--, "eventqueue.capacity in the job"],
] as any[])("savings are advised only from a whole run: one with %s", async ([, change, gap]) => {
  const run = await load("oversized");
  run.environment.sparkProperties.push(["spark.executor.instances", "61"]);
  addIdle(run, 2, 60);
  change(run);
  expect(gapsOf(run)).toEqual(gap ? [expect.stringContaining(gap)] : []);
  expect(savingsOf(run)).toEqual(gap ? [] : ["IdleCores", "Oversized"]);
});

test("a trend notes a truncated run, and does not compare its figures", async () => {
  const [whole, cut] = [await load("healthy"), await load("healthy")];
  for (const stage of whole.stages) stage.executorRunTime = 3_600_000;
  dropStages(cut);
  const times = { startTime: new Date(0).toISOString(), endTime: new Date(1000).toISOString() };
  const recentRuns: any[] = ["a", "b", "c", "d"].map((name) => ({ name, state: "COMPLETED", ...times }));
  const schedule: any = { metadata: {}, spec: {}, status: { recentRuns } };
  const trend = toTrend(
    schedule,
    [whole, whole, whole, cut].map((run, at) => toReading(schedule, recentRuns[at], run)),
  );
  expect(trend.runs.flatMap(({ unlike }) => unlike)).toEqual([]);
  expect(notesOf(trend)).toEqual([expect.stringMatching(/^d: .*lacks part/)]);
});

const ended = (exitCode, reason?) => ({ endTime: "t", exitCode, diagnosis: reason && { reason, message: "" } });
test.for([
  [{}, /still runs, and an object store shows a log only once it is closed$/],
  [ended(137, "DriverOOMKilled"), /of it: its driver was killed before it had closed one, and an object store/],
  [ended(undefined, "NodeLost"), /was killed before/],
  [ended(1, "EventLogUnwritable"), /of it: its driver could not write to the store$/],
  [ended(undefined), /stopped before an object store had the log/],
  [ended(0), /never started Spark, or could not finish writing the log, or the log is past retention$/],
] as const)("a missing log is explained by how the attempt ended: %j", ([ending, message]) =>
  expect(explainAbsence(ending)).toMatch(message),
);

test("a list is cut into its items, wherever its chunks end", () => {
  const text = fc.oneof(fc.string({ unit: "grapheme" }), fc.constantFrom('"}', "\\", '\\"{', "],"));
  const items = fc.array(fc.dictionary(text, fc.oneof(text, fc.jsonValue())));
  fc.assert(
    fc.property(items, fc.integer({ min: 1, max: 40 }), fc.nat(2), (list, size, indent) => {
      const [bytes, splitter, found] = [Buffer.from(JSON.stringify(list, null, indent)), new ListSplitter(), [] as any];
      for (let at = 0; at < bytes.length; at += size) found.push(...splitter.push(bytes.subarray(at, at + size)));
      expect([splitter.isWhole, found.map((item) => JSON.parse(item))]).toEqual([true, JSON.parse(String(bytes))]);
    }),
    { seed: 28 },
  );
});

const item = (mebibytes) => JSON.stringify({ id: 1, details: "x".repeat(mebibytes * 2 ** 20) });
test.for([
  ["larger than any other answer", () => `[${Array(40).fill(item(1)).join()}]`, 40],
  ["that is cut short", () => '[{"id":1},{"id"', "not Spark's"],
  ["that is a page", () => '<html>[{"id":1}]', "not Spark's"],
  ["of something else", () => "[1]", "not Spark's"],
  ["with a huge item", () => `[${item(33)}]`, "more than the 32 MiB"],
  ["of too many items", () => JSON.stringify(Array.from({ length: 50_001 }, () => ({ id: 1 }))), "50000 items"],
] as const)("a list %s", async ([, body, expected]) => {
  const server = await startHistoryServer();
  server.fault = (response) => response.end(body());
  const found = new HistoryClient(server.url).find("list", z.array(z.object({ id: z.int() })));
  const outcome = await found.then((list) => list?.length).catch(({ message }) => message);
  expect(outcome).toEqual(typeof expected === "number" ? expected : expect.stringContaining(expected));
});
