import { chromium } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { run } from "../../dev/processes.ts";
import { startCli } from "./cli.ts";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** A page in a real Chromium, which ends with the test. */
export async function openPage(options = {}, flags: string[] = []) {
  const executablePath = process.env.CHROMIUM ?? (await run(["which", "chromium"])).trim();
  const browser = await chromium.launch({ executablePath, args: [...FLAGS, ...flags] });
  onTestFinished(() => browser.close());
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
  context.setDefaultTimeout(60_000);
  return context.newPage();
}

export async function startDashboard(args, options?) {
  const dashboard = startCli(["ui", ...args], options);
  await dashboard.prints("#token=");
  return { ...dashboard, url: dashboard.output.stdout.trim() };
}

/** Into the directory that SCREENSHOTS names, if it is set. */
export async function screenshot(page, name, options = {}) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, ...options });
}

/** From the Spark UI's root to its first job. Every request must succeed, and stay under `base`. */
export async function walkSparkUi(page, base, enter) {
  const [strays, failures]: string[][] = [[], []];
  page.on(
    "request",
    (request) =>
      request.url().startsWith(base) || request.url().includes("firesteel-entrance") || strays.push(request.url()),
  );
  page.on(
    "response",
    (response) => response.status() < 400 || response.url().endsWith("favicon.ico") || failures.push(response.url()),
  );
  await enter();
  await page.locator('a[href*="/jobs/job"]').first().click();
  await page.getByText("Details for Job 0").waitFor();
  expect([page.url(), strays, failures]).toEqual([`${base}/jobs/job/?id=0`, [], []]);
}
