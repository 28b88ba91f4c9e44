// A report's advice is taken, on real pods: its YAML goes into the resource as it is, and the finding must go.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { ADVICE_CASES } from "../../support/advice-cases.ts";
import { cli } from "../../support/cli.ts";
import { onClaim } from "../../support/history-stores.ts";
import { installChart, operatorErrors, removeInstall } from "../../support/install.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { eventually } from "../../support/kube.ts";
import { Namespace } from "../../support/namespace.ts";
import { merge, realSpark } from "../../support/specs.ts";

const [APPLICATIONS, SCHEDULES] = ["sparkapplications", "scheduledsparkapplications"];

let files, home, space;
beforeAll(async () => {
  [files, home, space] = await Promise.all([serveJobFiles(), Namespace.create(), Namespace.create()]);
  writeFileSync(join(files.root, "550"), "550");
  const store = await onClaim(home);
  await Promise.all([home, space].map((each) => store.prepare(each)));
  const server = { properties: { "spark.history.fs.update.interval": "2s" } };
  await installChart(home, { controller: { replicas: 1 }, history: { ...store.values, server } });
}, 600_000);
afterAll(async () => {
  files?.close();
  expect(await operatorErrors(home).finally(() => removeInstall(home))).toEqual([]);
});

async function report(name, context) {
  const { status, stdout, stderr } = await cli(["report", name, "-n", space.name, "-o", "json"], context);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Each reading starts a process, so they are further apart than other polls. */
const patiently = <T>(check: () => Promise<T>) => vi.waitFor(check, { timeout: 900_000, interval: 3000 });

/** The report on that attempt, once the history server has its end. */
async function afterAttempt(name, number, context) {
  await eventually(
    async () => expect((await space.status(name))?.attempts?.[number - 1]?.outcome).toBeDefined(),
    900_000,
  );
  return patiently(async () => {
    const found = await report(name, context);
    expect(found).toMatchObject({ attempt: number, isWhole: true });
    return found;
  });
}

/** The schedule's own report, with the outcome of a new run. */
async function afterRun(name, context) {
  const { metadata } = await space.get(SCHEDULES, name);
  await space.has(SCHEDULES, name, { status: { observedGeneration: metadata.generation } });
  const run = (await cli(["run-now", name, "-n", space.name], context)).stdout.trim();
  const { outcome } = await afterAttempt(run, 1, context);
  return patiently(async () => {
    const trend = await report(name, context);
    expect(trend.findingsIn).toBe(run);
    return { ...trend, outcome };
  });
}

test.concurrent.for(Object.entries(ADVICE_CASES))(
  "%s goes once its lines are applied",
  async ([kind, given], { onTestFinished }) => {
    const context = { onTestFinished };
    const { workload, spec: changes = {}, schedule, fails } = given;
    const name = kind.toLowerCase().replace(".", "-");
    const program = files.workload(...workload.map((each) => each.replace("$FILES", files.url)));
    const spec = merge(realSpark("4.3.0", program), changes);
    await (schedule
      ? space.schedule({ schedule: "@yearly", template: spec, ...schedule }, name)
      : space.submit(spec, name));

    const before = await (schedule ? afterRun(name, context) : afterAttempt(name, 1, context));
    const finding = before.findings.find(({ advice }) => advice === kind);
    expect([before.outcome, finding?.advice], JSON.stringify(before)).toEqual([fails ? "Failed" : "Succeeded", kind]);

    // An edit runs an application again.
    await space.patch(schedule ? SCHEDULES : APPLICATIONS, name, parse(finding.yaml));
    const after = await (schedule ? afterRun(name, context) : afterAttempt(name, 2, context));
    // Nor may another take its place.
    const earlier = before.findings.map(({ reason }) => reason).filter((reason) => reason !== finding.reason);
    const left = after.findings.filter(({ reason }) => !earlier.includes(reason));
    expect([after.outcome, left], `${finding.yaml}${JSON.stringify(after)}`).toEqual(["Succeeded", []]);
  },
);

test.concurrent(
  "output that stays in the executors is named, and so is a UDF that never returns",
  async ({ onTestFinished }) => {
    const context = { onTestFinished };
    writeFileSync(
      join(files.root, "astray.py"),
      `import time
from pyspark.sql import SparkSession, functions
numbers = SparkSession.builder.getOrCreate().range(0, 10, 1, 1)
numbers.write.json("/tmp/numbers")
numbers.write.json("/mnt/spark-event-logs/numbers-" + str(time.time()))
numbers.select(functions.udf(lambda _: time.sleep(3600))("id")).collect()
`,
    );
    // The driver has that claim there for its event log.
    const volumeMounts = [{ name: "shared", mountPath: "/mnt/spark-event-logs", subPath: "event-logs" }];
    const spec = realSpark("4.3.0", {
      type: "Python",
      mainApplicationFile: `${files.url}/astray.py`,
      volumes: [{ name: "shared", persistentVolumeClaim: { claimName: "event-logs" } }],
      executor: { volumeMounts },
    });
    await space.submit(spec, "astray");
    const findings = (when) => [
      { reason: "OutputLost", evidence: expect.stringContaining("wrote to /tmp/numbers, which is in their own pods") },
      { reason: "UnfinishedTask", evidence: expect.stringMatching(`astray.py:6\\) ha[sd] 1 task, ${when}, for \\d`) },
    ];
    const shows = (when) =>
      patiently(async () => expect((await report("astray", context)).findings).toMatchObject(findings(when)));
    await shows("still running");
    // Its task began a moment after its stage, and must have run long enough too.
    await patiently(async () =>
      expect((await report("astray", context)).stages.at(-1).durationMs).toBeGreaterThan(15_000),
    );
    await space.annotate({ "firesteel.dev/kill": "now" }, "astray");
    await shows("still running at the end");
  },
);
