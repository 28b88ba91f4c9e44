// docs/how-to/nightly.md, under the chart with history on a claim.
import { afterAll, beforeAll, expect, test } from "vitest";
import { cli } from "../../support/cli.ts";
import { applyExample, SMALL_PODS } from "../../support/examples.ts";
import { onClaim } from "../../support/history-stores.ts";
import { installChart, operatorErrors, removeInstall } from "../../support/install.ts";
import { Namespace, RESTRICTED } from "../../support/namespace.ts";

const SCHEDULES = "scheduledsparkapplications";

let home;
beforeAll(async () => {
  home = await Namespace.create(RESTRICTED);
  const { values, prepare } = await onClaim(home);
  await prepare(home);
  await installChart(home, {
    controller: { replicas: 1, defaultProperties: SMALL_PODS },
    spark: { jobNamespaces: [home.name], serviceAccount: { default: true } },
    history: values,
  });
});
afterAll(async () => expect(await operatorErrors(home).finally(() => removeInstall(home))).toEqual([]));

const inBerlin = (time, style) => new Date(time).toLocaleString("sv", { timeZone: "Europe/Berlin", ...style });
const dayBefore = (time) => new Date(Date.parse(inBerlin(time, { dateStyle: "short" })) - 1).toISOString().slice(0, 10);

async function firesteel(...args) {
  const { status, stdout, stderr } = await cli([...args, "-n", home.name]);
  expect(status, stderr).toBe(0);
  return stdout;
}

async function expectResult(run, day) {
  expect(await firesteel("logs", "-f", run)).toContain(`${day}: 1000 pages were visited`);
  await home.reaches("COMPLETED", run);
}

test("a run by hand and a due one each do their day, and the report has both, with advice", async () => {
  await applyExample(home, "nightly.yaml");
  const { status } = await home.has(SCHEDULES, "visits", { status: { nextRun: expect.any(String) } });
  // In the night when clocks go forward, there is no 02:30.
  expect(["02:30", "03:00"]).toContain(inBerlin(status.nextRun, { timeStyle: "short" }));

  const byHand = (await firesteel("run-now", "visits")).trim();
  await expectResult(byHand, dayBefore(Date.now()));
  expect(await firesteel("report", byHand)).toMatch(/executor peak heap/i);

  // The night cannot be waited for.
  await home.patch(SCHEDULES, "visits", { spec: { schedule: "@every 10s" } });
  const { lastRunName: due } = (
    await home.has(SCHEDULES, "visits", { status: { lastRunName: expect.stringMatching(/-\d{10}$/) } })
  ).status;
  await home.patch(SCHEDULES, "visits", { spec: { schedule: "30 2 * * *" } });
  await expectResult(due, dayBefore(Number(due.slice(-10)) * 1000));

  const measured = (name) => ({ name, peaks: { memoryMiB: expect.any(Number) } });
  const schedule = await home.has(SCHEDULES, "visits", { status: { recentRuns: [byHand, due].map(measured) } });
  const trend = await firesteel("report", "visits");
  expect(trend).toMatch(new RegExp(`${byHand}.*${due}`, "s"));
  expect(trend).toMatch(new RegExp(`mode +Advise\\s+memory +${schedule.status.sizing.memory}\n`));
  const advice = { reason: "SizeAdvised", message: expect.stringContaining("executor.memory from 4g to") };
  expect(await home.events("visits")).toContainEqual(expect.objectContaining(advice));
  expect((await home.get("sparkapplications", due)).spec.executor.memory).toBe("4g");
});
