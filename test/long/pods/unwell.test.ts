// Real Spark that runs, and is not well.
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openPage, screenshot, startDashboard } from "../../support/browser.ts";
import { cli } from "../../support/cli.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { eventually, kubectl } from "../../support/kube.ts";
import { diagnosed, Namespace, useOperator } from "../../support/namespace.ts";
import { realSpark, scripted } from "../../support/specs.ts";

useOperator();
let files;
beforeAll(async () => {
  files = await serveJobFiles();
  cpSync(new URL("../../fixtures/unwell.py", import.meta.url), join(files.root, "unwell.py"));
});
afterAll(() => files.close());

const python = (...args) => ({ type: "Python", mainApplicationFile: `${files.url}/unwell.py`, arguments: args });
const LOCAL = { master: "local[1]", executor: undefined };
const LAYOUTS = { text: {}, JSON: { "spark.log.structuredLogging.enabled": "true" } };
const PATIENCE_MS = 240_000;

function warns(space, reason, text) {
  return eventually(
    () => space.shows({ applicationState: { state: "RUNNING" }, ...diagnosed(reason, text) }),
    PATIENCE_MS,
  );
}

function clears(space) {
  return eventually(async () => {
    const status = await space.status();
    expect([status.applicationState.state, status.diagnosis?.message]).toEqual(["RUNNING", undefined]);
    return status;
  });
}

function hasOneEvent(space, reason) {
  return eventually(async () => {
    const events = (await space.events()).filter((event) => event.reason === reason);
    expect(events.map(({ type, count }) => [type, count ?? 1])).toEqual([["Warning", 1]]);
  });
}

test.concurrent.for([
  { version: "3.5.10", layout: "text", running: 2, instances: 4 },
  { version: "4.3.0", layout: "JSON", running: 1, instances: 2 },
])(
  "Spark $version, $layout: a quota lets $running of $instances executors start, and then the rest",
  async ({ version, layout, running, instances }, { onTestFinished }) => {
    const space = await Namespace.create();
    await space.create("resourcequotas", { metadata: { name: "few" }, spec: { hard: { pods: `${running + 1}` } } });
    // Spark 4.3 counts each refusal as an executor's failure, and would give up within seconds.
    const sparkConf = { ...LAYOUTS[layout], "spark.executor.maxNumFailures": "100000" };
    await space.submit(realSpark(version, { ...files.jvm("hold-context"), sparkConf, executor: { instances } }));

    const { diagnosis } = await warns(space, "QuotaExceeded", `${running} of ${instances} executors are running`);
    expect(diagnosis.message).toContain("exceeded quota: few");
    expect(await kubectl(["-n", space.name, "get", "sparkapp"])).toMatch(/app +RUNNING .* QuotaExceeded\n/);
    const { stdout } = await cli(["list", "-n", space.name], { onTestFinished });
    expect(stdout).toMatch(new RegExp(`app +RUNNING +1 +${running}/${instances} .* QuotaExceeded\n`));

    await space.patch("resourcequotas", "few", { spec: { hard: { pods: "9" } } });
    expect(Object.keys((await clears(space)).executorState)).toHaveLength(instances);
    await hasOneEvent(space, "QuotaExceeded");
    await space.close();
  },
);

test.concurrent("the scheduler finds room for one executor of two, and then for both", async () => {
  const space = await Namespace.create();
  const labels = { loner: "yes" };
  const apart = [{ topologyKey: "kubernetes.io/hostname", labelSelector: { matchLabels: labels } }];
  const affinity = { podAntiAffinity: { requiredDuringSchedulingIgnoredDuringExecution: apart } };
  await space.submit(
    realSpark("4.3.0", { ...files.jvm("hold-context"), executor: { instances: 2, labels, affinity } }),
  );

  const { diagnosis } = await warns(space, "Unschedulable", "1 of 2 executors are running");
  expect(diagnosis.message).toContain("anti-affinity");
  // The running one comes last, since only a change to that makes the scheduler try again.
  const pods = await space.list("pods", "loner");
  for (const { metadata } of pods.sort((a, b) => a.status.phase.localeCompare(b.status.phase)))
    await space.patch("pods", metadata.name, { metadata: { labels: { loner: null } } });
  await clears(space);
  await space.close();
});

test.concurrent.for([
  { version: "3.5.10", layout: "text", language: "Java" },
  { version: "4.3.0", layout: "JSON", language: "Python" },
])("Spark $version, $layout: a $language program sets a local master", async ({ version, layout, language }) => {
  const space = await Namespace.create();
  const program = (language === "Java" ? files.jvm : python)("set-local-master");
  await space.submit(realSpark(version, { ...program, sparkConf: LAYOUTS[layout], executor: { instances: 2 } }));
  await warns(space, "ExecutorsUnused", "unused: the program sets a local master");
  await hasOneEvent(space, "ExecutorsUnused");
  await space.close();
});

test.concurrent("a local master behind a log level that hides it is named as one of two causes", async () => {
  const space = await Namespace.create();
  const quiet = "rootLogger.level=error\nrootLogger.appenderRef.a.ref=a\nappender.a.type=Console\nappender.a.name=a\n";
  await space.create("configmaps", { metadata: { name: "quiet" }, data: { "log4j2.properties": quiet } });
  const spec = { ...python("set-local-master"), sparkConfigMap: "quiet", executor: { instances: 2 } };
  await space.submit(realSpark("4.3.0", spec));
  await warns(space, "ExecutorsUnused", "it sets a local master and its log level hides that");
  await space.close();
});

test.concurrent("a short job that sets a local master completes, and an event says that it did", async () => {
  const space = await Namespace.create();
  await space.submit(realSpark("3.5.10", python("finish-locally")));
  expect(await space.reaches("COMPLETED")).not.toHaveProperty("diagnosis");
  await hasOneEvent(space, "ExecutorsUnused");
});

test.concurrent.for([
  { version: "3.5.10", layout: "text", level: "WARN" },
  { version: "4.3.0", layout: "JSON", level: "INFO" },
])("Spark $version, $layout at $level: a query dies, and is started again", async ({ version, layout, level }) => {
  const space = await Namespace.create();
  const program = python("lose-query", level, `${files.url}/${space.name}`);
  await space.submit(realSpark(version, { ...program, ...LOCAL, sparkConf: LAYOUTS[layout] }));

  const { diagnosis } = await warns(space, "StreamingQueryFailed", "Streaming query orders ");
  expect(diagnosis.message).toMatch(/orders died: ValueError: no such account \(at \S*unwell\.py, line \d+\)/);
  writeFileSync(join(files.root, space.name), "");
  const { conditions } = await clears(space);
  expect(conditions).toContainEqual(expect.objectContaining({ type: "StreamsHealthy", status: "True" }));
  await hasOneEvent(space, "StreamingQueryFailed");
  expect(space.drivers()).toHaveLength(1);
  await space.close();
});

test("a dead query shows in the dashboard, and with the remedy's settings the job is restarted", async () => {
  const space = await Namespace.create();
  await space.submit(realSpark("4.3.0", { ...python("lose-query"), ...LOCAL }));
  await warns(space, "StreamingQueryFailed", "Streaming query orders ");
  const [page, { url }] = await Promise.all([openPage(), startDashboard(["-n", space.name])]);
  await page.goto(url);
  await page.getByRole("row", { name: /RUNNING.*StreamingQueryFailed/i }).waitFor();
  await screenshot(page, "unwell-list");
  await page.getByRole("link", { name: "app", exact: true }).click();
  await page.getByLabel("Diagnosis").getByText("Streaming query orders").waitFor();
  await screenshot(page, "unwell-application");

  await space.edit({ onStreamFailure: "Fail", supervise: true });
  const { attempts } = await space.shows({ executionAttempts: 2 });
  expect(attempts[0]).toMatchObject({ outcome: "Failed", diagnosis: { reason: "StreamingQueryFailed" } });
  expect([space.drivers().length, space.overlaps.size]).toEqual([2, 0]);
  await space.close();
});

test.concurrent("the exception is found after 8 MB of binary output and long lines", async () => {
  const space = await Namespace.create();
  const script = [
    "head -c 1000000 /dev/urandom",
    "yes 'a word' | head -c 7000000 | tr '\\n' ' '; echo",
    `printf 'Exception in thread "main" java.lang.IllegalStateException: no rows\\n\\tat etl.Load.main(Load.java:7)\\n'`,
    "yes 'INFO stopping' | head -n 2000; exit 1",
  ];
  await space.submit(scripted(script.join("; ")));
  expect(await space.reaches("FAILED")).toMatchObject(diagnosed("ProgramFailed", "IllegalStateException: no rows"));
});
