// The dashboard over real Spark jobs. With SCREENSHOTS, "readme" is the picture for docs/dashboard.png.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openPage, screenshot, startDashboard } from "../../support/browser.ts";
import { cli } from "../../support/cli.ts";
import { eventually } from "../../support/kube.ts";
import { Namespace, useOperator } from "../../support/namespace.ts";
import { expectLegible, focusOf, hasFocus, LAPTOP, tabs, walk } from "../../support/page-checks.ts";
import { merge, realSpark } from "../../support/specs.ts";

const SCRIPTS = new URL("../../fixtures/dashboard/", import.meta.url);
// Several JVMs start at once.
const PATIENCE_MS = 300_000;

useOperator();

function job(script, changes = {}) {
  const spec = realSpark("4.3.0", {
    type: "Python",
    mainApplicationFile: `local:///opt/jobs/${script}.py`,
    volumes: [{ name: "jobs", configMap: { name: "jobs" } }],
    driver: { volumeMounts: [{ name: "jobs", mountPath: "/opt/jobs" }] },
    executor: { instances: 1 },
  });
  return merge(spec, changes);
}

async function runJobs() {
  const space = await Namespace.create({}, "analytics");
  const scripts = readdirSync(SCRIPTS).map((name) => [name, readFileSync(new URL(name, SCRIPTS), "utf8")]);
  await space.create("configmaps", { metadata: { name: "jobs" }, data: Object.fromEntries(scripts) });
  const password = { name: "WAREHOUSE_PASSWORD", valueFrom: { secretKeyRef: { name: "warehouse", key: "password" } } };
  const restartPolicy = { type: "OnFailure", onFailureRetries: 1, onFailureRetryInterval: 1 };
  await space.submit(job("daily_revenue", { driver: { env: [password] } }), "warehouse-export");
  await space.submit(job("daily_revenue", { driver: { memory: "900g" } }), "orders-backfill");
  await space.submit(job("daily_revenue"), "daily-revenue");
  await space.submit(job("churn_features", { restartPolicy }), "churn-features");
  await eventually(() => space.reaches("COMPLETED", "daily-revenue"), PATIENCE_MS);
  await eventually(() => space.reaches("FAILED", "churn-features"), PATIENCE_MS);
  const sparkConf = { "spark.ui.enabled": "true" };
  await space.submit(job("clickstream", { sparkConf, executor: { instances: 2 } }), "clickstream");
  await eventually(() => space.logs("Batch: 1", "clickstream-driver"), PATIENCE_MS);
  return space;
}

/** Each one's row in the list, and what its own page says. */
const SHOWN = {
  clickstream: [/RUNNING 1 2\/2/i, /Executor 2.*Batch: \d/s],
  "churn-features": [/FAILED 2 .*ProgramFailed.*last_login/i, /What to do: Correct the column.*Attempt 2.*Traceback/s],
  "daily-revenue": [/COMPLETED 1/i, /Attempt 1.*sum\(amount\)/s],
  "orders-backfill": [/Unschedulable.*Insufficient memory/, /What to do: .*No pod has a log/s],
  "warehouse-export": [/MissingSecret.*"warehouse"/, /What to do: Create it.*No pod has a log/s],
};

/** From the list, with the arrow keys. */
async function open(page, name) {
  await page.keyboard.press("/");
  const place = (await page.locator("tbody a").allTextContents()).indexOf(name);
  for (let row = 0; row <= place; row++) await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.getByText("spark.app.name").waitFor();
  await hasFocus(page, `heading "analytics / ${name}"`);
}

async function leave(page, name) {
  await page.keyboard.press("Escape");
  await hasFocus(page, `link "${name}"`);
}

const LOG = 'group "The last lines of the log"';
const logOf = (page) => page.locator("pre").textContent();
const pixelsToEnd = (page) =>
  page.locator("pre").evaluate((log) => log.scrollHeight - log.clientHeight - log.scrollTop);
const isAtEnd = (page) => eventually(async () => expect(await pixelsToEnd(page)).toBeLessThan(9), 20_000);

async function readLiveLog(page, space) {
  await open(page, "clickstream");
  expect((await walk(page, ...tabs(4))).at(-1)).toBe(LOG);
  await isAtEnd(page);
  await page.keyboard.press("Home");
  await page.getByText("Paused.").waitFor();
  const held = await logOf(page);
  const next = `Batch: ${Number([...held.matchAll(/Batch: (\d+)/g)].at(-1)[1]) + 1}`;
  await space.logs(next, "clickstream-driver");
  // The second is asked for only once the first has been dealt with.
  for (const _ of [1, 2]) await page.waitForResponse("**/api/log?*");
  expect([await logOf(page), await focusOf(page)]).toEqual([held, LOG]);
  await page.keyboard.press("End");
  await eventually(async () => expect(await logOf(page)).toContain(next), 20_000);
  await isAtEnd(page);

  expect(await walk(page, "Shift+Tab", "Shift+Tab", "ArrowDown")).toContain('combobox "Pod"');
  await eventually(async () => expect(await logOf(page)).toContain("Starting executor ID 1"), 20_000);
  await page.keyboard.press("Shift+Tab");
  const [tab] = await Promise.all([page.context().waitForEvent("page"), page.keyboard.press("Enter")]);
  await tab.waitForURL("**/jobs/");
  await tab.close();
  await leave(page, "clickstream");
}

async function readKeptLog(page, space) {
  await open(page, "churn-features");
  await walk(page, "Tab", "End");
  const { stdout } = await cli(["logs", "churn-features", "--attempt=1", "-n", space.name]);
  // With its time, so that the second attempt's will not do.
  const [line] = /^.* Running Spark version .*$/m.exec(stdout)!;
  await eventually(async () => expect(await logOf(page)).toContain(line), 20_000);
  const sideways = () => page.locator("pre").evaluate((log) => log.scrollWidth > log.clientWidth);
  expect(await sideways()).toBe(false);
  expect(await walk(page, "Tab", "Space")).toContain('checkbox "Wrap lines"');
  expect(await sideways()).toBe(true);
  await isAtEnd(page);
}

test("jobs that complete, run, fail and wait are legible, and can be looked into by keyboard alone", async () => {
  const space = await runJobs();
  const page = await openPage({ viewport: LAPTOP });
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto((await startDashboard(["-n", space.name])).url);
  for (const [name, [row]] of Object.entries(SHOWN))
    await page.getByRole("row", { name: row }).getByRole("link", { name }).waitFor();
  await page.getByRole("searchbox").blur();
  const { y, height } = (await page.locator("main").boundingBox())!;
  await screenshot(page, "readme", { clip: { x: 0, y: 0, width: LAPTOP.width, height: y + height - 28 } });
  await expectLegible(page, "list");

  for (const [name, [, text]] of Object.entries(SHOWN)) {
    await open(page, name);
    await eventually(async () => expect(await page.locator("main").textContent()).toMatch(text), 20_000);
    await expectLegible(page, name);
    await isAtEnd(page);
    await leave(page, name);
  }
  await readLiveLog(page, space);
  await readKeptLog(page, space);
  expect(errors).toEqual([]);
});
