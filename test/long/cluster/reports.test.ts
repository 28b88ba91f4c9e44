// Reports on real PySpark jobs, with Spark and its history server as plain processes, both of one version.
// With RECORD=1 it also renews the answers that `npm test` replays.
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { HistoryClient } from "../../../src/history/client.ts";
import { readWhole, recordAnswers, reportOn } from "../../support/history-answers.ts";
import { scratch, soon, startChartServer, startSpark } from "../../support/history-process.ts";

const PROGRAMS = fileURLToPath(new URL("../../fixtures/reports", import.meta.url));
const EIGHT_PARTITIONS = ["spark.sql.shuffle.partitions=8", "spark.sql.adaptive.coalescePartitions.enabled=false"];

describe.for(["4.3.0", "3.5.10"])("on Spark %s", (version) => {
  async function start(program, properties: string[] = []) {
    const logs = scratch();
    const conf = [
      "spark.eventLog.enabled=true",
      `spark.eventLog.dir=file://${logs}`,
      "spark.ui.enabled=false",
      ...properties,
    ];
    const options = ["--master=local[2]", "--driver-memory=512m", ...conf.map((line) => `--conf=${line}`)];
    const job = startSpark(version, [...options, `${PROGRAMS}/${program}.py`]);
    const url = await (await startChartServer(logs, {}, { version })).url();
    const appId = await soon(async () => ((await (await fetch(`${url}/api/v1/applications`)).json()) as any)[0].id);
    const read = () => readWhole(new HistoryClient(url), appId);
    const record = async (name) => {
      if (process.env.RECORD && version === "4.3.0") await recordAnswers(name, url, appId, [PROGRAMS, job.cwd]);
    };
    return {
      job,
      read,
      record,
      rest: async (path): Promise<any> => (await fetch(`${url}/api/v1/applications/${appId}${path}`)).json(),
    };
  }

  async function finish(program, properties?) {
    const started = await start(program, properties);
    expect(await started.job.exited, started.job.output).toBe(0);
    const run = await soon(async () => {
      const found = await started.read();
      expect(found.attempt.completed).toBe(true);
      return found;
    });
    await started.record(program.replace("_", "-"));
    return { ...started, run };
  }

  test("a window's hot key is the one cause of its spill, and no setting is advised", async () => {
    const { run } = await finish("hot_window");
    expect(reportOn(run).findings).toMatchObject([
      {
        reason: "Skew",
        title: "A hot key makes a task spill",
        evidence: expect.stringContaining("a window"),
        yaml: "",
      },
    ]);
  });

  test("the plan tells which joins Spark can split", async () => {
    const { run } = await finish("joins", EIGHT_PARTITIONS);
    const joinIn = (name) =>
      run.stages.find(({ description, numTasks }) => description === name && numTasks === 8).query;
    expect(joinIn("left").joins).toMatchObject([{ type: "LeftOuter", hotSide: "left", hasOneWriter: false }]);
    expect(joinIn("hot side on the right").joins).toMatchObject([{ type: "LeftOuter", hotSide: "right" }]);
    expect(joinIn("full").joins).toMatchObject([{ type: "FullOuter" }]);
    expect(joinIn("one writer").joins).toMatchObject([{ type: "Inner", hasOneWriter: true }]);
    expect(joinIn("then a window").operators).toContain("Window");
  });

  test("stages have the program's names, and the median of their own tasks", async () => {
    const { run, read, rest } = await finish("queries", EIGHT_PARTITIONS);
    // The second reading may come from the server's cache.
    for (const { stages } of [reportOn(run), reportOn(await read())]) {
      expect(stages.map(({ name }) => name).join("\n")).toMatch(
        /^foreach at \S+queries.py:9\n(collect at \S+queries.py:11\n)+(count, query 1.*\n)+(parquet to \S+some, .*\n?)+$/,
      );
      for (const { id, medianTaskMs } of stages) {
        const times = (await rest(`/stages/${id}/0/taskList`))
          .map(({ taskMetrics }) => taskMetrics.executorRunTime)
          .sort((a, b) => a - b);
        expect(medianTaskMs).toBe((times[(times.length - 1) >> 1] + times[times.length >> 1]) / 2);
      }
    }
  });

  test("a UDF that never returns is one task, while it runs and after its driver is stopped", async () => {
    const { job, read, record } = await start("endless");
    const shows = (outcome, words) =>
      soon(async () => {
        const run = await read();
        expect(run.attempt.completed).toBe(outcome !== undefined);
        expect(reportOn(run, { outcome })).toMatchObject({
          totals: { tasks: 3, unfinishedTasks: 1 },
          findings: [{ evidence: expect.stringMatching(`^Stage 2 \\(collect at .*:7\\) ${words}, for \\d`) }],
        });
      });
    await shows(undefined, "has 1 task, still running");
    await record("endless-running");
    // Its task began a moment after its stage, and must have run long enough too.
    await soon(async () => expect(reportOn(await read()).stages.at(-1)?.durationMs).toBeGreaterThan(20_000));
    await job.kill("SIGTERM");
    await shows("Killed", "had 1 task, still running at the end");
    await record("endless-stopped");
  });
});
