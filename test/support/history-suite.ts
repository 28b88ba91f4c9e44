// From the chart's one setting to reports and sizing, on real pods and with Spark's own history server.
// With RECORD=1 it also renews the answers that `npm test` replays.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openPage, screenshot, startDashboard } from "./browser.ts";
import { cli } from "./cli.ts";
import { recordAnswers } from "./history-answers.ts";
import { installChart, operatorErrors, removeInstall } from "./install.ts";
import { serveJobFiles } from "./job-files.ts";
import { access, eventually, kubectl } from "./kube.ts";
import { writeKubeconfig } from "./kubeconfig-file.ts";
import { Namespace, RESTRICTED } from "./namespace.ts";
import { S3_KEYS } from "./object-store.ts";
import { merge, realSpark } from "./specs.ts";

const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);
const epoch = (time) => Date.parse(time.replace("GMT", "Z"));

export function testHistory(startStore) {
  let files, home, space, store, serverIP;
  beforeAll(async () => {
    [files, home, space] = await Promise.all([serveJobFiles(), Namespace.create(RESTRICTED), Namespace.create()]);
    store = await startStore(home, files);
    await Promise.all([home, space].map((each) => store.prepare(each)));
    const readers = [{ kind: "ServiceAccount", namespace: space.name, name: "reader" }];
    const quickly = { server: { properties: { "spark.history.fs.update.interval": "2s" } }, readers };
    await installChart(home, { controller: { replicas: 1 }, history: merge(store.values, quickly) });
    serverIP = (await home.get("services", "firesteel-history")).spec.clusterIP;
  }, 600_000);
  afterAll(async () => {
    files?.close();
    expect(await operatorErrors(home).finally(() => removeInstall(home))).toEqual([]);
  });

  const job = (program, changes = {}) => [program, store.spec, changes].reduce(merge, realSpark("4.3.0", {}));
  const run = async (name, spec) => {
    await space.submit(spec, name);
    return eventually(() => space.reaches("COMPLETED", name), 600_000);
  };
  const report = async (name, ...args) => {
    const { status, stdout, stderr } = await cli(["report", name, "-n", space.name, ...args]);
    expect(status, stderr).toBe(0);
    if (process.env.SCREENSHOTS) writeFileSync(`${process.env.SCREENSHOTS}/${name}${args.join("")}.txt`, stdout);
    return args.includes("json") ? JSON.parse(stdout) : stdout;
  };
  const rest = async (path): Promise<any> =>
    (await fetch(`http://${serverIP}:18080/api/v1/applications/${path}`)).json();

  /** Of a user who may view that namespace, and no more than the chart adds. */
  async function kubeconfigOf(account) {
    await kubectl(["-n", space.name, "create", "serviceaccount", account]);
    await kubectl([
      "-n",
      space.name,
      "create",
      "rolebinding",
      account,
      "--clusterrole=view",
      `--serviceaccount=${space.name}:${account}`,
    ]);
    const token = (await kubectl(["-n", space.name, "create", "token", account])).trim();
    return writeKubeconfig({ server: access.server }, { token });
  }

  test("a finished job's Spark UI and report open in Chromium after its pods are gone, for a reader alone", async () => {
    const spec = merge(realSpark("4.3.0", files.python("report")), store.stockSpec ?? {});
    const { attempts, sparkApplicationId } = await run("stock", spec);
    const server = `http://firesteel-history.${home.name}.svc:18080`;
    expect(attempts[0].history).toEqual({
      server,
      appId: sparkApplicationId,
      url: `${store.values.publicUrl ?? server}/history/${sparkApplicationId}/jobs/`,
    });
    await space.delete("pods", "stock-driver");
    await eventually(async () => expect(await space.list("pods")).toEqual([]));
    await report("stock");

    const stranger = await cli(["report", "stock", "-n", space.name], { kubeconfig: await kubeconfigOf("stranger") });
    expect(stranger).toMatchObject({ status: 1, stderr: expect.stringContaining("history.readers") });

    const page = await openPage();
    await page.goto((await startDashboard(["-n", space.name], { kubeconfig: await kubeconfigOf("reader") })).url);
    await page.getByRole("link", { name: "stock" }).click();
    const [tab] = await Promise.all([page.context().waitForEvent("page"), page.getByText("Open Spark UI").click()]);
    await tab.waitForURL("**/jobs/");
    await tab.locator('a[href*="/jobs/job"]').first().click();
    await tab.getByText(/Details for Job \d/).waitFor();
    // This tab fills itself from the REST API.
    await tab.getByRole("link", { name: "Executors" }).click();
    await tab.getByRole("cell", { name: "driver", exact: true }).waitFor();
    await screenshot(tab, "history-ui");

    await page.getByRole("link", { name: "Report on attempt 1" }).click();
    await page.getByRole("rowheader", { name: "executor peak heap" }).waitFor();
  });

  test.for([
    ["healthy", "even", "1g", []],
    ["oversized", "even", "4g", ["Oversized"]],
    ["skewed", "skewed", "1g", ["Skew"]],
    ["spilling", "spilling", "512m", ["Spill"]],
  ] as const)(
    "the %s job gets its findings, and the history server's own figures",
    async ([name, workload, memory, reasons]) => {
      const { attempts } = await run(
        name,
        job(files.workload(workload), { executor: { memory, deleteOnTermination: false } }),
      );
      const [text, found] = [await report(name), await report(name, "-o", "json")];
      expect(
        found.findings.map(({ reason }) => reason),
        text,
      ).toEqual(reasons);
      for (const { title } of found.findings) expect(text).toContain(title);

      const { appId } = attempts[0].history;
      const [application, executors, stages] = await Promise.all(
        ["", "/allexecutors", "/stages"].map((path) => rest(appId + path)),
      );
      if (process.env.RECORD) await recordAnswers(name, `http://${serverIP}:18080`, appId);
      const executor = executors.find(({ id }) => id === "1");
      const hours = (application.attempts[0].endTimeEpoch - epoch(executor.addTime)) / 3_600_000;
      const peak = executor.peakMemoryMetrics;
      // The pod's own limit, rather than our arithmetic.
      const [pod] = await space.list("pods", `spark-app-selector=${appId},spark-role=executor`);
      const limitMiB = parseInt(pod.spec.containers[0].resources.limits.memory);
      expect(found.executors).toMatchObject({
        coreHours: { asked: expect.closeTo(hours, 9), used: expect.closeTo(executor.totalDuration / 3_600_000, 9) },
        gbHours: { asked: expect.closeTo((hours * limitMiB) / 1024, 9) },
        heapBytes: { used: peak.JVMHeapMemory },
        processBytes: {
          asked: limitMiB * 2 ** 20,
          used: peak.ProcessTreeJVMRSSMemory + peak.ProcessTreeOtherRSSMemory,
        },
      });
      expect(Math.min(peak.JVMHeapMemory, peak.ProcessTreeJVMRSSMemory)).toBeGreaterThan(0);
      expect(found.totals).toMatchObject({
        tasks: executor.totalTasks,
        gcMs: executor.totalGCTime,
        shuffleBytes: executor.totalShuffleRead,
        diskSpilledBytes: sum(stages, (stage) => stage.diskBytesSpilled),
      });
      for (const { id, longestTaskMs } of found.stages) {
        const tasks = await rest(`${appId}/stages/${id}/0/taskList`);
        expect(longestTaskMs).toBe(Math.max(...tasks.map(({ taskMetrics }) => taskMetrics.executorRunTime)));
      }
      const { metadata } = await space.get("sparkapplications", name);
      expect(found.durationMs).toBe(Date.parse(attempts[0].endTime) - Date.parse(metadata.creationTimestamp));
      expect(found.time.slice(2).filter(({ ms }) => ms <= 0)).toEqual([]);

      const page = await openPage({ viewport: { width: 1280, height: 1100 } });
      const { url } = await startDashboard(["-n", space.name]);
      await page.goto(url);
      await page.goto(url.replace(/#.*/, `#/${space.name}/${name}/report`));
      await page.getByText(found.findings[0]?.title ?? "No findings").waitFor();
      await screenshot(page, `report-${name}`, { fullPage: true });
    },
  );

  test("a PySpark job on Spark 3.5 has its report, and its store's keys are nowhere in it", async () => {
    const spec = [files.python("report"), store.oldSpec ?? {}, { executor: { memory: "1g" } }].reduce(
      merge,
      realSpark("3.5.10", {}),
    );
    const { attempts } = await run("older", spec);
    expect(await report("older", "-o", "json")).toMatchObject({
      isWhole: true,
      executors: { count: 1 },
      totals: { tasks: 1 },
    });
    await report("older");
    const seen = [
      await rest(`${attempts[0].history.appId}/environment`),
      await space.log("older-driver"),
      await space.list("configmaps"),
      await space.list("pods"),
    ];
    expect(JSON.stringify(seen)).not.toContain(S3_KEYS.secretKey);
  });

  test("a program that starts a second SparkContext still runs, and the history has that one", async () => {
    await run("twice", job(files.workload("twice")));
    await eventually(async () => expect((await report("twice", "-o", "json")).totals.tasks).toBe(3));
  });

  test("a job under a local master gets its link once the server has told its id", async () => {
    await run("local", job(files.workload("even"), { master: "local[2]", executor: undefined }));
    const { attempts } = await space.shows(
      { attempts: [{ history: { appId: expect.stringMatching(/^local-\d+$/) } }] },
      "local",
    );
    expect(attempts[0].history.url).toContain(`/history/${attempts[0].history.appId}/`);
    expect(await report("local", "-o", "json")).toMatchObject({
      driver: { cores: 2 },
      totals: { tasks: 12 },
      findings: [],
    });
    await report("local");
  });

  test("sizing: a schedule that asks for four times its need halves its GB-hours, and survives a larger input", async () => {
    const input = join(files.root, "input");
    writeFileSync(input, "600");
    const restartPolicy = { type: "OnFailure", onFailureRetries: 1, onFailureRetryInterval: 1 };
    const template = job(files.workload("hold", `${files.url}/input`), {
      restartPolicy,
      sparkConf: { "spark.task.maxFailures": "1", "spark.scheduler.minRegisteredResourcesRatio": "1" },
      executor: { memory: "4g", instances: 2 },
    });
    const created = await space.schedule({ schedule: "@yearly", sizing: { mode: "Apply" }, template }, "nightly");
    const runNow = async () => {
      const name = (await cli(["run-now", "nightly", "-n", space.name])).stdout.trim();
      const { attempts } = await eventually(() => space.reaches("COMPLETED", name), 300_000);
      await eventually(async () => {
        const { recentRuns } = (await space.get("scheduledsparkapplications", "nightly")).status;
        expect(recentRuns.at(-1)).toMatchObject({ name, peaks: { memoryMiB: expect.any(Number) } });
      });
      return attempts.map(({ outcome, diagnosis, failedExecutors }) => diagnosis?.reason ?? failedExecutors ?? outcome);
    };
    for (let count = 0; count < 5; count++) expect(await runNow()).toEqual(["Succeeded"]);
    const { runs } = await report("nightly", "-o", "json");
    expect(runs[4].gbHours, await report("nightly")).toBeLessThan(runs[0].gbHours / 2);

    writeFileSync(input, "1500");
    expect(await runNow()).toEqual(["ExecutorOutOfHeap", "Succeeded"]);
    const { metadata, spec, status } = await space.get("scheduledsparkapplications", "nightly");
    expect([metadata.generation, spec]).toEqual([1, created.spec]);
    expect(parseFloat(status.sizing.memory) * (status.sizing.memory.endsWith("g") ? 1024 : 1)).toBeGreaterThan(
      1500 * 1.25,
    );
    const events = (await space.events("nightly"))
      .filter(({ reason }) => reason === "Resized")
      .map(({ message }) => message);
    expect(events).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/^executor.memory from 4g to 2880m: the highest need/),
        expect.stringContaining("ran out of it"),
      ]),
    );

    const last = status.recentRuns.at(-1).name;
    const { stdout } = await cli(["logs", last, "--attempt=1", "-n", space.name]);
    expect(stdout).toContain("OutOfMemoryError");
    expect(await report("nightly")).toMatch(/Unlike the others\n +\S+ +peak heap/);
    const failed = await report(last, "--attempt=1", "-o", "json");
    expect(failed.findings[0], await report(last, "--attempt=1")).toMatchObject({ reason: "OutOfMemory" });
    if (process.env.RECORD) await recordAnswers("out-of-heap", `http://${serverIP}:18080`, failed.appId);

    const page = await openPage();
    const { url } = await startDashboard(["-n", space.name]);
    await page.goto(url);
    await page.goto(url.replace(/#.*/, `#/${space.name}/${last}/report/2`));
    await page.getByRole("link", { name: "All runs of nightly" }).click();
    await page.getByText("Unlike the others").waitFor();
    await screenshot(page, "trend", { fullPage: true });
  });

  test("a report on 100,000 tasks fits the heap of any other", async () => {
    const roomy = {
      driver: { memory: "2g", javaOptions: undefined },
      executor: { cores: 4, memory: "1g", javaOptions: undefined },
    };
    await run(
      "many",
      job(
        files.workload("tasks", "100000"),
        merge(roomy, { sparkConf: { "spark.scheduler.listenerbus.eventqueue.capacity": "400000" } }),
      ),
    );
    const { status, stdout, stderr } = await cli(["report", "many", "-n", space.name, "-o", "json"], {
      nodeFlags: ["--max-old-space-size=32"],
    });
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ totals: { tasks: 100_000 }, findings: [{ reason: "TinyTasks" }] });
    await report("many");
  });

  test("retention deletes the last log, the report says so, and jobs still find the directory", async () => {
    const { sparkApplicationId } = await run("old", job(files.workload("tasks", "1")));
    expect(await report("old", "-o", "json")).toMatchObject({ isWhole: true, isTruncated: false });
    const history = merge(store.values, {
      retention: "1s",
      server: { properties: { "spark.history.fs.cleaner.interval": "2s" } },
    });
    await installChart(home, { controller: { replicas: 1 }, history });
    await eventually(async () =>
      expect((await cli(["report", "old", "-n", space.name])).stderr).toContain("past retention"),
    );
    const serverLog = () => home.log("firesteel-history-0");
    await eventually(async () =>
      expect(await serverLog()).toMatch(new RegExp(`Deleting expired .*${sparkApplicationId}`)),
    );
    await run("new", job(files.workload("tasks", "1")));
    expect(await serverLog()).not.toMatch(/No such file or directory: \S+events$/m);
  });

  test("retention trims the log of a job that runs on, and the history still has the job", async () => {
    const server = { properties: { "spark.history.fs.cleaner.interval": "2s" } };
    await installChart(home, {
      controller: { replicas: 1 },
      history: merge(store.values, { retention: "1s", server }),
    });
    // Each of its jobs and stages logs that property, so the log rolls three times.
    writeFileSync(
      join(files.root, "endless.py"),
      `import time
from pyspark import SparkContext
context = SparkContext()
context.setLocalProperty("padding", "x" * 1000000)
for _ in range(18):
    context.parallelize([1], 1).count()
time.sleep(3600)
`,
    );
    const program = { type: "Python", mainApplicationFile: `${files.url}/endless.py`, supervise: true };
    const sparkConf = { "spark.eventLog.rolling.maxFileSize": "10m" };
    await space.submit(job(program, { sparkConf }), "endless");
    await eventually(
      async () => expect(await report("endless", "-o", "json")).toMatchObject({ isWhole: false, isTruncated: true }),
      300_000,
    );
    expect(await home.log("firesteel-history-0")).toMatch(/Dropping the oldest \d+ files/);
    await space.delete("sparkapplications", "endless");
  });
}
