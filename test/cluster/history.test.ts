// The operator and the commands, against a server on loopback that replays a real history server's answers.
import { afterEach, beforeEach, expect, test } from "vitest";
import { openPage, screenshot, startDashboard } from "../support/browser.ts";
import { cli, startCli } from "../support/cli.ts";
import { loadAnswers, startHistoryServer } from "../support/history-answers.ts";
import { eventually } from "../support/kube.ts";
import { addExecutor, markExited, markRunning, nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, Namespace } from "../support/namespace.ts";
import { asInstalled, killOperators, startOperator } from "../support/operator.ts";
import { expectLegible, focusOf, hasFocus, tabs, walk } from "../support/page-checks.ts";
import { merge, SMALL_CONNECT_SERVER, unscheduled } from "../support/specs.ts";

const SCHEDULES = "scheduledsparkapplications";
const TEMPLATE = unscheduled({ executor: { memory: "4g" } });

let space, server, options, operator;
async function start(...more) {
  server = await startHistoryServer();
  options = await asInstalled(space, [`--history-server=${server.url}`, "--event-log-dir=hdfs://store/logs", ...more]);
  operator = await startOperator(options);
}
beforeEach(async () => void (space = await Namespace.create()));
afterEach(async () => {
  await killOperators();
  await closeNamespaces();
  expect(operator.errors()).toEqual([]);
});

async function finish(name = "app") {
  await markExited(await markRunning(await nthDriver(space, 1, name)), 0);
  return (await space.reaches("COMPLETED", name)).attempts[0];
}
async function runNow(exitCode = 0) {
  const name = (await cli(["run-now", "often", "-n", space.name])).stdout.trim();
  const { spec } = await space.get("sparkapplications", name);
  await markExited(await markRunning(await nthDriver(space, 1, name)), exitCode);
  // By its record, as the history limit may delete the run itself at once.
  return eventually(async () => {
    const past = (await space.get(SCHEDULES, "often")).status.recentRuns?.at(-1);
    expect(past?.name).toBe(name);
    return { ...past, memory: spec.executor.memory };
  });
}
const report = (...args) => cli(["report", ...args, "-n", space.name]);

test("each attempt gets its link without a request to the server, and an upgrade to history restarts nothing", async () => {
  operator = await startOperator({ flags: [`--namespaces=${space.name}`] });
  await space.submit(unscheduled(), "older");
  await markRunning(await nthDriver(space, 1, "older"));
  const before = await space.shows(
    { driverInfo: { webUIServiceName: "older-ui-svc" }, applicationState: { state: "RUNNING" } },
    "older",
  );
  await operator.kill("SIGTERM");

  await start("--history-public-url=https://spark.test/history-server/");
  await space.submit(
    unscheduled({ restartPolicy: { type: "OnFailure", onFailureRetries: 1, onFailureRetryInterval: 1 } }),
  );
  await markExited(await nthDriver(space, 1), 1);
  await markExited(await nthDriver(space, 2), 0);
  const { attempts } = await space.reaches("COMPLETED");
  const ids = space.drivers().map(({ metadata }) => metadata.labels["spark-app-selector"]);
  expect(attempts.map(({ history }) => history)).toEqual(
    ids.map((appId) => ({
      appId,
      server: server.url,
      url: `https://spark.test/history-server/history/${appId}/jobs/`,
    })),
  );
  expect((await cli(["status", "app", "-n", space.name])).stdout).toContain(`History: ${attempts[1].history.url}`);
  expect([server.requests, await space.status("older"), space.drivers("older").length]).toEqual([[], before, 1]);
});

test("a report waits for a log that has just ended, and is the same on the page", async () => {
  await start();
  await space.submit(unscheduled());
  const { history } = await finish();
  const waiting = startCli(["report", "app", "-n", space.name]);
  await waiting.prints("Waiting for the history server");
  server.logs.set(history.appId, loadAnswers("spilling"));
  expect(await waiting.ended).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/1\. Tasks spill to disk.*memory: \w+\n$/s),
  });
  const { findings } = JSON.parse((await report("sparkapplication/app", "-o", "json")).stdout);

  const page = await openPage();
  await page.goto((await startDashboard(["-n", space.name])).url);
  await page.getByRole("link", { name: "app" }).click();
  await page.getByRole("link", { name: "Report on attempt 1" }).click();
  await page.getByText(findings[0].evidence).waitFor();
  expect(await page.locator(".plot .span").count()).toBeGreaterThan(8);
  await expectLegible(page, "report");

  expect(await walk(page, "Shift+Tab", ...tabs(2))).toEqual([
    'link "Back to app"',
    'button "Open Spark UI"',
    `group "Settings for: ${findings[0].title}"`,
  ]);
  await page.keyboard.press("Escape");
  await hasFocus(page, `heading "${space.name} / app"`);
});

test("the link to a running attempt's report keeps the focus while the timeline grows", async () => {
  await start();
  await space.submit(unscheduled());
  const driver = await markRunning(await nthDriver(space, 1));
  await space.reaches("RUNNING");
  const page = await openPage();
  await page.goto((await startDashboard(["-n", space.name])).url);
  await page.getByRole("link", { name: "app" }).press("Enter");
  await page.getByRole("link", { name: "Report on attempt 1" }).waitFor();
  expect(await walk(page, ...tabs(2))).toEqual(['button "Open Spark UI"', 'link "Report on attempt 1"']);

  await markRunning(await addExecutor(space, driver, 1));
  await page.getByRole("rowheader", { name: "Executor 1" }).waitFor();
  await markExited(driver, 0);
  await page.getByRole("row", { name: /Attempt 1 Succeeded/i }).waitFor();
  expect(await focusOf(page)).toBe('link "Report on attempt 1"');
});

test("a report that cannot be made says why", async () => {
  await start();
  await space.submit(unscheduled({ sparkConf: { "spark.eventLog.enabled": "false" } }), "silent");
  await space.submit(unscheduled());
  await space.schedule({ schedule: "@yearly", template: TEMPLATE });
  await Promise.all([finish(), finish("silent")]);
  const refusal = (text) => ({ status: 1, stdout: "", stderr: expect.stringContaining(text) });
  expect(await report("absent")).toEqual(refusal("There is no SparkApplication, schedule or Connect server absent"));
  expect(await report("silent")).toEqual(refusal("spec.sparkConf turns its event log off"));
  expect(await report("app", "--attempt=4")).toEqual(refusal("has no attempt 4; its status has 1"));
  expect(await report("often")).toEqual(refusal("has no run on record"));
  expect(await report("app", "--history-server=http://absent.default.svc")).toEqual(
    refusal("There is no Service absent"),
  );
  for (const [fault, text] of [
    [(response) => response.destroy(), "gave no answer"],
    [(response) => response.end("<html>"), "is not Spark's"],
    [(response) => response.writeHead(302, { location: "/login" }).end(), "as if it wanted a login"],
    [(response) => response.end(Buffer.alloc(40 * 2 ** 20, " ")), "more than the 32 MiB"],
  ]) {
    server.fault = fault;
    expect(await report("app")).toEqual(refusal(text));
  }
  expect(server.requests).not.toContain("/login");
});

test("a failed schedule's report gives the cause, with a log or without, and a Connect server's why it has none", async () => {
  await start();
  await space.schedule({ schedule: "@yearly", failedRunHistoryLimit: 2, template: TEMPLATE });
  const [first, second] = [await runNow(137), await runNow(3)];
  const causeOf = async ({ name }) => (await space.status(name)).diagnosis;
  const withoutLog = JSON.parse((await report("often", "-o", "json")).stdout);
  server.logs.set(second.history.appId, loadAnswers("healthy"));
  const withLog = JSON.parse((await report("often", "-o", "json")).stdout);
  const { reason, message } = await causeOf(second);
  for (const trend of [withoutLog, withLog])
    expect(trend).toMatchObject({
      findingsIn: second.name,
      findings: [{ title: `The run failed: ${reason}`, evidence: expect.stringContaining(message) }],
    });
  expect((await report("often")).stdout).toContain(`${first.name}: It failed as ${(await causeOf(first)).reason}`);

  await space.schedule({ schedule: "every day", template: TEMPLATE }, "invalid");
  await space.has(SCHEDULES, "invalid", { status: { scheduleState: "FailedValidation" } });
  expect((await report("invalid")).stderr).toMatch(/starts none, as it is invalid: spec.schedule/);

  await space.connect(merge(SMALL_CONNECT_SERVER, { server: { template: { spec: { schedulerName: "nobody" } } } }));
  await markRunning(await nthDriver(space, 1, "sql-server"));
  await space.reaches("RUNNING", "sql-server");
  for (const name of ["sql", "sparkconnect.sparkoperator.k8s.io/sql", "sql-server"])
    expect((await report(name)).stderr).toContain(
      "of sql has no history: a Connect server writes an event log only with",
    );
});

test("the page draws the phase of the stages where it draws the stages", async () => {
  await start();
  await space.submit(unscheduled());
  const { history, endTime } = await finish();
  // The recorded job, as if it had begun just now.
  const recorded = loadAnswers("queries");
  const shiftMs = Date.parse(endTime) - recorded[""].attempts[0].startTimeEpoch;
  const shift = (key, value) => {
    if (key.endsWith("Epoch")) return value + shiftMs;
    if (typeof value !== "string" || !value.endsWith("GMT")) return value;
    return new Date(Date.parse(value.replace("GMT", "Z")) + shiftMs).toISOString().replace("Z", "GMT");
  };
  server.logs.set(history.appId, JSON.parse(JSON.stringify(recorded), shift));
  const page = await openPage({ viewport: { width: 1280, height: 1100 } });
  const { url } = await startDashboard(["-n", space.name]);
  await page.goto(url);
  await page.goto(url.replace(/#.*/, `#/${space.name}/app/report`));
  const startOf = async (name) => {
    const row = page.getByRole("row").filter({ has: page.getByRole("rowheader", { name, exact: true }) });
    const [track, bar] = await Promise.all([".track", ".span"].map((part) => row.locator(part).first().boundingBox()));
    return (bar!.x - track!.x) / track!.width;
  };
  expect(await startOf("stages")).toBeCloseTo(await startOf("0"), 2);
  expect(await startOf("driver alone")).toBeLessThan(await startOf("stages"));
  await screenshot(page, "report-after-a-wait", { fullPage: true });
});

test("an id that Spark made up is found by the log's own properties", async () => {
  await start();
  await space.submit(unscheduled({ master: "local" }));
  const { submissionID } = await finish();
  const own = loadAnswers("healthy");
  own["/environment"].sparkProperties.push(["spark.firesteel.submissionId", submissionID]);
  server.logs.set("local-1", loadAnswers("healthy"));
  const asked = (part) => server.requests.filter((url) => url.includes(part)).length;
  await eventually(() => expect(asked("local-1/environment")).toBe(1));
  server.logs.set("local-2", own);
  await space.shows({ attempts: [{ history: { appId: "local-2", url: `${server.url}/history/local-2/jobs/` } }] });
  expect(asked("local-1/environment")).toBe(1);
});

test("sizing outlasts a restart and a server that hangs, and asks no other address", async () => {
  await start();
  const other = await startHistoryServer();
  const sparkConf = { "spark.yarn.historyServer.address": other.url };
  await space.schedule({ schedule: "@yearly", sizing: { mode: "Apply" }, template: { ...TEMPLATE, sparkConf } });
  await space.has(SCHEDULES, "often", { status: { sizing: { memory: "4g" } } });
  const first = await runNow();
  await operator.kill();
  // Even an address that someone has put into status.
  const [past] = (await space.get(SCHEDULES, "often")).status.recentRuns;
  await space.patchStatus(SCHEDULES, "often", {
    recentRuns: [{ ...past, history: { ...past.history, server: other.url } }],
  });
  await space.delete("sparkapplications", first.name);
  server.logs.set(first.history.appId, loadAnswers("oversized"));
  operator = await startOperator(options);
  await space.has(SCHEDULES, "often", { status: { sizing: { memory: "2880m" } } });

  server.fault = () => {};
  server.requests.length = 0;
  const second = await runNow();
  await eventually(() => expect(server.requests).not.toEqual([]));
  await space.patch(SCHEDULES, "often", { spec: { schedule: "@every 1s", concurrencyPolicy: "Forbid" } });
  const { status } = await space.has(SCHEDULES, "often", {
    status: { lastRunName: expect.stringMatching(/-\d{10}$/) },
  });
  const due = await space.get("sparkapplications", status.lastRunName);
  expect([first.memory, second.memory, due.spec.executor.memory, other.requests]).toEqual(["4g", "2880m", "2880m", []]);
  await eventually(async () =>
    expect((await space.events("often")).filter(({ reason }) => reason === "Resized")).toMatchObject([
      { message: expect.stringContaining("from 4g to 2880m") },
    ]),
  );
  expect(await operator.kill("SIGTERM")).toBe(0);
});

test("a schedule's trend has runs that are deleted, and says which cannot be read", async () => {
  await start();
  const template = unscheduled({ executor: { memory: "512m" } });
  await space.schedule({ schedule: "@yearly", successfulRunHistoryLimit: 1, template });
  const runs: any[] = [];
  for (const name of ["healthy", "healthy", "healthy", "healthy", "spilling", undefined]) {
    runs.push(await runNow());
    if (name) server.logs.set(runs.at(-1).history.appId, loadAnswers(name));
  }
  await space.has(SCHEDULES, "often", { status: { recentRuns: runs.map(({ name }) => ({ name })) } });
  expect(server.requests).toEqual([]);
  server.logs.get(runs[0].history.appId)["/stages"] = "broken";
  const trend = JSON.parse((await report("often", "-o", "json")).stdout);
  expect(trend).toMatchObject({
    runs: [
      { missing: expect.stringContaining("not Spark's") },
      ...[1, 2, 3].map(() => ({ unlike: [], gbHours: expect.any(Number) })),
      { unlike: [expect.stringMatching(/^spill /)] },
      { missing: expect.stringContaining("no log") },
    ],
    findings: [{ reason: "Spill", yaml: expect.stringContaining("template:") }],
  });

  const page = await openPage();
  const { url } = await startDashboard(["-n", space.name]);
  await page.goto(url);
  await page.goto(url.replace(/#.*/, `#/${space.name}/often/trend`));
  await page.getByText("Unlike the others").waitFor();
  await expectLegible(page, "trend");
});

test("without history, a schedule's report lists its runs, says why they have no figures, and gives a failure's cause", async () => {
  operator = await startOperator({ flags: [`--namespaces=${space.name}`] });
  await space.schedule({ schedule: "@yearly", template: TEMPLATE });
  const { name } = await runNow(3);
  const { stdout } = await report("often");
  expect(stdout).toContain("the chart's history values were not set");
  expect(stdout).toContain(`The run failed: ${(await space.status(name)).diagnosis.reason}`);
});
