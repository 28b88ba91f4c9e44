// `firesteel ui` in a real Chromium. The pods' states are written by the test; test/long/pods has a job that really runs.
import { once } from "node:events";
import { get } from "node:http";
import { beforeEach, expect, test } from "vitest";
import { openPage, screenshot, startDashboard } from "../support/browser.ts";
import { cli } from "../support/cli.ts";
import { access, eventually, kubectl } from "../support/kube.ts";
import { addExecutor, markExited, markRunning, nthDriver } from "../support/kubelet.ts";
import { Namespace, useOperator } from "../support/namespace.ts";
import { writeKubeconfig } from "../support/kubeconfig-file.ts";
import { expectLegible, focusOf, hasFocus, tabs, walk } from "../support/page-checks.ts";
import { unscheduled } from "../support/specs.ts";

const MARKUP = '<img src=x onerror="document.title=1">';

useOperator();
let space;
beforeEach(async () => void (space = await Namespace.create()));

async function run(name, changes = {}) {
  await space.submit(unscheduled(changes), name);
  return markRunning(await nthDriver(space, 1, name));
}

test("the list is live, and search, filter and one application's page work by keyboard", async () => {
  const page = await openPage();
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  const dashboard = await startDashboard(["-n", space.name]);
  await page.goto(dashboard.url);
  await page.getByText("No applications yet.").waitFor();
  expect(page.url()).not.toContain("token");

  await markExited(await run("daily-report"), 0);
  await markExited(await run("train-model"), 137, "OOMKilled");
  await space.submit(unscheduled({ suspend: true }), "backfill");
  await space.submit(unscheduled({ batchScheduler: "volcano" }), "nightly-join");
  const sparkConf = { "spark.db.password": "hunter2", "spark.note": MARKUP };
  await markExited(
    await run("clickstream", { sparkConf, supervise: true, restartPolicy: { onFailureRetryInterval: 2 } }),
    137,
    "OOMKilled",
  );
  const driver = await markRunning(await nthDriver(space, 2, "clickstream"));
  for (const number of [1, 2, 3]) await markRunning(await addExecutor(space, driver, number));
  const names = () => page.locator("tbody a").allTextContents();
  await page.getByRole("row", { name: /clickstream.*RUNNING 2 3\/3/i }).waitFor();
  await screenshot(page, "list", { clip: { x: 0, y: 0, width: 1280, height: 380 } });

  await page.getByRole("button", { name: "Failed 1" }).press("Enter");
  expect(await names()).toEqual(["train-model"]);
  await page.getByRole("button", { name: "All 5" }).press("Enter");
  await page.keyboard.type("/click");
  expect(await names()).toEqual(["clickstream"]);
  for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);

  const section = (name) => page.getByRole("region", { name }).innerText();
  await eventually(async () =>
    expect(await section("Timeline")).toMatch(/Attempt 1.*DriverOOMKilled.*Attempt 2.*Executor 3/s),
  );
  await eventually(async () => expect(await section("Effective configuration")).toContain(MARKUP));
  expect([await section("Effective configuration"), await page.locator("img").count()]).toEqual([
    expect.stringMatching(/spark.db.password\s+\*{5}/),
    0,
  ]);
  await screenshot(page, "application");

  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await background()).not.toBe(light);
  await page.keyboard.press("Escape");
  await page.getByRole("searchbox").fill("oomkilled");
  await page.getByRole("link", { name: "train-model" }).click();
  await eventually(async () =>
    expect(await section("Diagnosis")).toMatch(/DriverOOMKilled.*Raise spec.driver.memoryOverhead/s),
  );
  await screenshot(page, "failure");

  await space.delete("sparkapplications", "train-model");
  await page.getByText('"train-model" not found').waitFor();
  dashboard.child.kill();
  await page.getByText("has stopped").first().waitFor();
  expect(errors).toEqual([]);
});

async function openList(args = ["-n", space.name]) {
  const page = await openPage();
  await page.goto((await startDashboard(args)).url);
  return page;
}

const SEARCH = 'searchbox "Search"';

test("the longest names and messages are legible in both themes, from a phone's width to a laptop's", async () => {
  const [failed, running] = ["failed", "running"].map((word) => word.padEnd(63, "w"));
  const sparkConf = { [`spark.${"key".repeat(60)}`]: "value".repeat(100) };
  await markExited(await run(failed, { sparkConf, image: `example.test/${"team".repeat(40)}:1` }), 137, "OOMKilled");
  await markExited(await run("done"), 0);
  await space.submit(unscheduled({ batchScheduler: "volcano" }), "waiting");
  await markRunning(await addExecutor(space, await run(running), 1));
  const page = await openList(["-A"]);
  await page.getByRole("searchbox").fill(space.name);
  for (const name of [/FAILED.*DriverOOMKilled/i, /COMPLETED/i, /SchedulerMissing/, /RUNNING 1 1\/1/i])
    await page.getByRole("row", { name }).waitFor();
  await page.keyboard.press("ArrowDown");
  expect(await page.getByRole("cell", { name: space.name, exact: true }).count()).toBe(4);
  await expectLegible(page, "long-list");
  for (const name of [failed, running]) {
    await page.getByRole("link", { name }).click();
    await page.getByText("spark.app.name").waitFor();
    await expectLegible(page, `long-${name.replace(/w+$/, "")}`);
    await page.getByRole("link", { name: "All applications" }).click();
  }
});

test("Tab reaches every control in reading order, and Escape returns to the row that was opened", async () => {
  const driver = await run("stream");
  await space.submit(unscheduled({ suspend: true }), "backfill");
  const page = await openList();
  await page.getByRole("button", { name: "Running 1" }).waitFor();
  const rows = (await page.locator("tbody a").allTextContents()).map((name) => `link "${name}"`);
  const filters = ["All 2", "Running 1", "Waiting 1", "Failed 0", "Completed 0"].map((name) => `button "${name}"`);
  expect(await walk(page, "Shift+Tab", ...tabs(8))).toEqual(['link "Firesteel"', SEARCH, ...filters, ...rows]);
  expect(await walk(page, "ArrowUp", "ArrowUp", "ArrowDown", "/")).toEqual([rows[0], SEARCH, rows[0], SEARCH]);
  expect(await walk(page, "Tab", "Tab", "Space", "ArrowDown")).toEqual([
    filters[0],
    filters[1],
    filters[1],
    'link "stream"',
  ]);

  await page.keyboard.press("Enter");
  const heading = `heading "${space.name} / stream"`;
  await page.getByText("spark.app.name").waitFor();
  await hasFocus(page, heading);
  expect(await walk(page, "Shift+Tab", ...tabs(4))).toEqual([
    'link "All applications"',
    'button "Open Spark UI"',
    'combobox "Pod"',
    'checkbox "Wrap lines"',
    'group "The last lines of the log"',
  ]);
  await page.keyboard.press("Escape");
  await hasFocus(page, 'link "stream"');

  // Without a history server, the Spark UI ends with the job, and takes its button along.
  await page.keyboard.press("Enter");
  await page.getByText("Open Spark UI").waitFor();
  expect(await walk(page, "Tab")).toEqual(['button "Open Spark UI"']);
  await markExited(driver, 0);
  await hasFocus(page, heading);
  // The filter no longer lets its row through.
  await page.keyboard.press("Escape");
  await hasFocus(page, SEARCH);
});

test("the focus stays on its row while others come and go, and moves to the next when that row goes", async () => {
  const suspended = (name) => space.submit(unscheduled({ suspend: true }), name);
  for (const name of ["d", "c", "b"]) await suspended(name);
  const page = await openList();
  const shows = (...names) =>
    eventually(async () => expect(await page.locator("tbody a").allTextContents()).toEqual(names));
  await shows("b", "c", "d");
  expect(await walk(page, "ArrowDown", "ArrowDown")).toEqual(['link "b"', 'link "c"']);
  // A screen reader would say the link again, if it lost the focus and got it back.
  const moves = await page.evaluateHandle(() => {
    const seen: string[] = [];
    for (const type of ["focusin", "focusout"]) addEventListener(type, () => seen.push(type));
    return seen;
  });
  await suspended("a");
  await shows("a", "b", "c", "d");
  await space.delete("sparkapplications", "b");
  await space.edit({ suspend: false }, "c");
  await page.getByRole("row", { name: /^c SUBMITTED/i }).waitFor();
  await shows("a", "c", "d");
  expect([await focusOf(page), await moves.jsonValue()]).toEqual(['link "c"', []]);

  for (const [gone, next] of [
    ["c", 'link "d"'],
    ["d", 'link "a"'],
    ["a", SEARCH],
  ]) {
    await space.delete("sparkapplications", gone);
    await hasFocus(page, next);
  }
});

test("the chosen pod keeps the focus while executors come", async () => {
  const driver = await run("app");
  const second = await markRunning(await addExecutor(space, driver, 2));
  const page = await openList();
  await page.getByRole("link", { name: "app" }).press("Enter");
  await page.getByRole("rowheader", { name: "Executor 2" }).waitFor();
  await walk(page, "Tab", "Tab", "ArrowDown");
  await markRunning(await addExecutor(space, driver, 1));
  await eventually(async () => expect(await page.locator("option").count()).toBe(3));
  expect([await focusOf(page), await page.getByLabel("Pod").inputValue()]).toEqual([
    'combobox "Pod"',
    second.metadata.name,
  ]);
});

test("in a long list, Show more leads to the first new row, and Escape comes back to it", async () => {
  for (let number = 0; number < 202; number++) await space.submit(unscheduled({ suspend: true }), `run-${number}`);
  const page = await openList();
  await page.getByText("Showing 200 of 202").waitFor();
  await page.getByRole("button", { name: "Show more" }).press("Enter");
  const name = await page.locator("tbody a").nth(200).textContent();
  await hasFocus(page, `link "${name}"`);
  await page.keyboard.press("Enter");
  await hasFocus(page, `heading "${space.name} / ${name}"`);
  await page.keyboard.press("Escape");
  await hasFocus(page, `link "${name}"`);
});

test("only its own page, with the token, gets an answer", async () => {
  const url = new URL((await startDashboard(["-n", space.name])).url);
  const authorization = `Bearer ${url.hash.replace("#token=", "")}`;
  const statusWith = async (headers) => {
    const [response] = await once(get(`${url.origin}/api/list`, { headers }), "response");
    return response.destroy().statusCode;
  };
  const strangers = [
    {},
    { authorization: "Bearer guess" },
    { authorization, host: `evil.test:${url.port}` },
    { authorization, origin: "http://127.0.0.1:1" },
    { authorization, "sec-fetch-site": "same-site" },
  ];
  expect(await Promise.all([{ authorization }, ...strangers].map(statusWith))).toEqual([200, 403, 403, 403, 403, 403]);
});

test("RBAC decides what it shows", async () => {
  await run("app");
  const inSpace = (...args) => kubectl(["-n", space.name, "create", ...args]);
  await inSpace("role", "viewer", "--verb=get,list,watch", "--resource=sparkapplications");
  await inSpace("rolebinding", "viewer", "--role=viewer", `--serviceaccount=${space.name}:default`);
  const kubeconfig = writeKubeconfig({ server: access.server }, { token: (await inSpace("token", "default")).trim() });
  expect(await cli(["ui", "-A"], { kubeconfig })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("cannot list"),
  });

  const page = await openPage();
  await page.goto((await startDashboard(["-n", space.name], { kubeconfig })).url);
  await page.getByRole("link", { name: "app" }).click();
  await page.getByText('cannot get resource "configmaps"').waitFor();
});
