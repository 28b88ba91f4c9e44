// What the chart's history server deletes, keeps and shows, with real Spark as plain processes.
import { chmodSync, existsSync, mkdirSync, readFileSync, truncateSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { HistoryClient } from "../../../src/history/client.ts";
import { readAttempt, readRun } from "../../../src/history/read.ts";
import { toReport } from "../../../src/report/report.ts";
import { peaksOf } from "../../../src/report/usage.ts";
import { checkHistory } from "../../../src/setup/decide/check-history.ts";
import { renderChart } from "../../support/helm.ts";
import {
  DAY_MS,
  endEvent,
  namesIn,
  put,
  scratch,
  soon,
  stageEvents,
  startChartServer,
  startEvents,
  startSpark,
  toLines,
} from "../../support/history-process.ts";

const RETENTION = "spark.firesteel.eventLog.retention";
const OURS = { [RETENTION]: "30d" };

function putFile(logs, id, ageDays, properties = {}) {
  const end = id.endsWith(".inprogress") ? [] : [endEvent()];
  put(join(logs, id), toLines([...startEvents(id.replace(".inprogress", ""), properties), ...end]), ageDays);
}

function putRolled(logs, id, ageDays, properties, hasEnded) {
  const directory = join(logs, `eventlog_v2_${id}`);
  put(join(directory, `appstatus_${id}${hasEnded ? "" : ".inprogress"}`), "", ageDays);
  const events = [...startEvents(id, properties), ...(hasEnded ? [endEvent()] : [])];
  put(join(directory, `events_1_${id}`), toLines(events), ageDays);
}

/** By name, whether it is left by default, with a retention of 7 days, and with none. */
const LEFT = {
  "notes.txt": [true, true, true],
  README: [true, true, true],
  "data.zstd": [true, true, true],
  tables: [true, true, true],
  theirs: [true, false, true],
  "theirs-new": [true, true, true],
  "eventlog_v2_theirs-rolled": [true, false, true],
  ours: [false, false, true],
  "ours-young": [true, false, true],
  "ours-for-ever": [true, false, true],
  "ours-rolled": [false, false, true],
  "quiet.inprogress": [true, true, true],
  "eventlog_v2_quiet-stream": [true, true, true],
};

function usedDirectory() {
  const logs = scratch();
  for (const name of ["notes.txt", "README", "data.zstd", "tables/part-0"]) put(join(logs, name), "mine\n", 400);
  putFile(logs, "theirs", 400);
  putFile(logs, "theirs-new", 1);
  putRolled(logs, "theirs-rolled", 400, {}, true);
  putFile(logs, "ours", 31, OURS);
  putFile(logs, "ours-young", 29, OURS);
  putFile(logs, "ours-for-ever", 400, { [RETENTION]: "off" });
  putRolled(logs, "ours-rolled", 31, OURS, true);
  putFile(logs, "quiet.inprogress", 400, OURS);
  putRolled(logs, "quiet-stream", 400, OURS, false);
  return logs;
}

/** A log that is made now and then flattened shows that a sweep has begun since. So two show a whole one. */
async function awaitSweep(logs) {
  for (const id of ["sign-1", "sign-2"]) {
    putRolled(logs, id, 0, OURS, true);
    await soon(() => expect(namesIn(logs)).toContain(id));
  }
}

async function read(url, id) {
  const client = new HistoryClient(url);
  return soon(async () => {
    const run = await readRun(client, id, (await readAttempt(client, id))!);
    expect(run?.attempt).toBeDefined();
    return run!;
  });
}

function reportOn(run) {
  const app: any = { metadata: { name: "app", namespace: "jobs", creationTimestamp: new Date(0).toISOString() } };
  return toReport(app, { number: 1, submissionID: "", podName: "", startTime: "", outcome: "Succeeded" }, run);
}

test.for([
  ["by default", 0, {}, "4.3.0"],
  ["by default, on Spark 3.5", 0, {}, "3.5.10"],
  ["with a retention", 1, { retention: "7d" }, "4.3.0"],
  ["with retention off", 2, { retention: "off" }, "4.3.0"],
] as const)("what is left of a directory in use %s", async ([, column, history, version]) => {
  const logs = usedDirectory();
  const server = await startChartServer(logs, history, { version });
  const url = await server.url();
  // Spark's own cleaner would have run as it read these.
  for (const id of ["quiet", "quiet-stream", "theirs-new"]) await read(url, id);
  await awaitSweep(logs);
  const expected = Object.entries(LEFT).flatMap(([name, left]) => (left[column] ? name : []));
  expect(namesIn(logs).filter((name) => !name.startsWith("sign-"))).toEqual(expected.sort());
});

describe.for(["4.3.0", "3.5.10"] as const)("a real job of Spark %s", (version) => {
  async function startJob(logs, program, more = {}) {
    const objects = await renderChart({ history: { claim: "logs" } });
    const { args } = objects.find(({ kind }) => kind === "Deployment").spec.template.spec.containers[0];
    const fromChart = JSON.parse(args.find((arg) => arg.startsWith("--event-log-conf=")).replace(/^.*?=/, ""));
    const own = { "spark.eventLog.enabled": true, "spark.eventLog.compress": true, "spark.ui.enabled": false };
    const conf = Object.entries<any>({ ...fromChart, ...own, "spark.eventLog.dir": `file://${logs}`, ...more });
    const file = join(scratch(), "job.py");
    put(file, `from pyspark.sql import SparkSession\nspark = SparkSession.builder.getOrCreate()\n${program}`);
    return startSpark(version, ["--master=local[1]", ...conf.map(([key, value]) => `--conf=${key}=${value}`), file]);
  }

  test("leaves a file and no directory, and the server shows it before and after", async () => {
    const [logs, gate] = [scratch(), join(scratch(), "gate")];
    const url = await (await startChartServer(logs)).url();
    const program = `import os, time\nspark.range(9).collect()\nwhile not os.path.exists("${gate}"): time.sleep(0.1)`;
    const job = await startJob(logs, program);
    await soon(() => expect(namesIn(logs)).toHaveLength(1));
    const id = namesIn(logs)[0].replace("eventlog_v2_", "");
    expect((await read(url, id)).attempt.completed).toBe(false);
    put(gate, "");
    expect(await job.exited, job.output).toBe(0);
    await soon(() => expect(namesIn(logs)).toEqual([`${id}.zstd`]));
    await soon(async () =>
      expect(reportOn(await read(url, id))).toMatchObject({ isWhole: true, isTruncated: false, totals: { tasks: 1 } }),
    );

    const past = new Date(Date.now() - 31 * DAY_MS);
    utimesSync(join(logs, `${id}.zstd`), past, past);
    await soon(() => expect(namesIn(logs)).toEqual([]));
  });

  test("that is a busy stream loses the old files of its log, and stays on show", async () => {
    const logs = scratch();
    const url = await (await startChartServer(logs)).url();
    // Each job of the stream logs its properties.
    const program = `spark.sparkContext.setLocalProperty("padding", "x" * 1000000)
spark.readStream.format("rate-micro-batch").option("rowsPerBatch", 1).load().writeStream.format("noop").queryName("ticks").trigger(processingTime="1 second").start().awaitTermination()`;
    await startJob(logs, program, { "spark.eventLog.rolling.maxFileSize": "10m" });
    await soon(() => expect(namesIn(logs)).toHaveLength(1));
    const [directory, id] = [join(logs, namesIn(logs)[0]), namesIn(logs)[0].replace("eventlog_v2_", "")];
    const past = new Date(Date.now() - 31 * DAY_MS);
    for (const index of [1, 2]) {
      await soon(() => expect(existsSync(join(directory, `events_${index + 1}_${id}.zstd`))).toBe(true));
      utimesSync(join(directory, `events_${index}_${id}.zstd`), past, past);
      const first = [`events_${index}_${id}.compact`, `events_${index + 1}_${id}.zstd`];
      await soon(() => expect(namesIn(directory).slice(1, 3)).toEqual(first));
    }
    const kept = readFileSync(join(directory, `events_2_${id}.compact`), "utf8");
    expect(kept).toContain('"name":"ticks"');
    expect(kept).not.toMatch(/JobStart|TaskEnd|QueryProgress/);
    await soon(async () => {
      const report = reportOn(await read(url, id));
      expect(report).toMatchObject({ isTruncated: true, driver: { count: 1 } });
      expect(report.totals.tasks).toBeGreaterThan(0);
    });
  });
});

test("a running log that outgrows its room loses its oldest files, however young", async () => {
  const logs = scratch();
  putRolled(logs, "busy", 0, OURS, false);
  const part = (index) => join(logs, "eventlog_v2_busy", `events_${index}_busy`);
  put(part(2), "");
  put(part(3), toLines([...stageEvents(1, 1)]));
  put(part(4), "");
  // A hole, which takes no room on the disk. The server itself never gets to read it.
  truncateSync(part(4), 2 ** 30);
  await startChartServer(logs, { server: { properties: { "spark.history.fs.update.interval": "1h" } } });
  await soon(() =>
    expect(namesIn(join(logs, "eventlog_v2_busy")).slice(1)).toEqual(["events_3_busy.compact", "events_4_busy"]),
  );
  expect(readFileSync(`${part(3)}.compact`, "utf8").match(/(?<="Event":"SparkListener)\w+/g)).toEqual([
    "LogStart",
    "EnvironmentUpdate",
    "ApplicationStart",
    "ExecutorAdded",
  ]);
});

test("a trim that was cut short, and left a gap, is finished", async () => {
  const logs = scratch();
  putRolled(logs, "cut", 0, OURS, false);
  put(join(logs, "eventlog_v2_cut", "events_5_cut"), toLines([...stageEvents(1, 1)]));
  const url = await (await startChartServer(logs)).url();
  expect((await read(url, "cut")).stages).toHaveLength(1);
  await soon(() =>
    expect(namesIn(join(logs, "eventlog_v2_cut")).slice(1)).toEqual(["events_4_cut.compact", "events_5_cut"]),
  );
});

describe("a job whose first stage spills, on the first of many executors", () => {
  async function reportWith(stages, executors, properties = {}) {
    const logs = scratch();
    const start = startEvents("large", { "spark.executor.memory": "8g", "spark.master": "k8s://cluster" });
    put(join(logs, "large"), toLines([...start, ...stageEvents(stages, executors), endEvent(200_000)]));
    const run = await read(await (await startChartServer(logs, { server: { properties } })).url(), "large");
    const report = reportOn(run);
    return { ...report, peaks: peaksOf(run), reasons: report.findings.map(({ reason }) => reason) };
  }

  test("is whole on the chart's server, with 10,000 stages", async () =>
    expect(await reportWith(10_000, 300)).toMatchObject({
      notes: [],
      reasons: ["Spill"],
      totals: { stages: 10_000 },
      peaks: { memoryMiB: 7000, hasSpilled: true, isTruncated: undefined },
    }));

  test.for([
    [1200, 150, ["retainedStages", "retainedDeadExecutors"]],
    [1200, 1, ["retainedStages"]],
    [105, 105, ["retainedDeadExecutors"]],
  ] as const)(
    "with %i stages and %i executors is truncated under Spark's own limits",
    async ([stages, executors, limits]) => {
      const properties = { "spark.ui.retainedStages": "1000", "spark.ui.retainedDeadExecutors": "100" };
      const { notes, reasons, peaks } = await reportWith(stages, executors, properties);
      expect(notes.join().match(/retained\w+/g)).toEqual(limits);
      expect(reasons).not.toContain("Oversized");
      expect(peaks.isTruncated).toBe(true);
    },
  );
});

test.for(["4.3.0", "3.5.10"])(
  "a server of Spark %s that cannot write its claim exits, and check gives its cure",
  async (version) => {
    const logs = join(scratch(), "event-logs");
    mkdirSync(logs);
    // From a time when it could.
    put(join(logs, ".keep"), "");
    chmodSync(logs, 0o555);
    const server = await startChartServer(logs, {}, { version, isUnprivileged: true });
    expect(await server.exited, server.output).toBe(1);
    chmodSync(logs, 0o755);
    // As much as a kubelet copies to the pod's status.
    const lastState = { terminated: { exitCode: 1, message: server.output.slice(-2048) } };
    const pod: any = { metadata: { name: "h-0", namespace: "ops" }, status: { containerStatuses: [{ lastState }] } };
    expect(checkHistory({ server: "", pods: [pod], lacks: [] }, "jobs"), server.output).toEqual({
      level: "error",
      message: expect.stringMatching(
        /^the server ops\/h-0 cannot write to its claim: it runs as \d+:\d+, .* belongs to \d+:\d+/,
      ),
      remedy: expect.stringMatching(/chgrp \d+ event-logs && chmod 2770 event-logs$/),
    });
  },
);
