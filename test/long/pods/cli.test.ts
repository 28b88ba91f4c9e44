// The commands and the dashboard, on jobs that really run.
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { JAVA_HOME } from "../../../dev/cluster/layers.ts";
import { run } from "../../../dev/processes.ts";
import { openPage, startDashboard, walkSparkUi } from "../../support/browser.ts";
import { cli, startCli } from "../../support/cli.ts";
import { reportIn, serveJobFiles } from "../../support/job-files.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";
import { realSpark, smallJobFlags } from "../../support/specs.ts";

useOperator();
let files, space;
beforeAll(async () => void (files = await serveJobFiles()));
afterAll(() => files.close());
beforeEach(async () => void (space = await Namespace.create(RESTRICTED)));
afterEach(() => space.close());

const start = (command, ...args) => startCli([command, ...smallJobFlags(space), ...args], { cwd: files.root });

test("a script and a zip from the user's disk print their result", async () => {
  const { status, stdout, stderr } = await start("submit", "--py-files=modules.zip", "job.py", "report").ended;
  expect([status, reportIn(stdout)?.executor.zip], stderr).toEqual([0, "from a zip"]);
});

test("a key and a file of the driver's Java options are where the notes say", async () => {
  const script = `from pyspark import SparkContext, SparkFiles
sc = SparkContext()
print("key:", sc.parallelize([0], 1).map(lambda _: open(SparkFiles.get("etl.keytab")).read()).first())
print("settings:", open(sc._jvm.System.getProperty("config.file")).read())`;
  for (const [name, text] of Object.entries({ "reader.py": script, "etl.keytab": "KEY", "app.conf": "a = 1" }))
    writeFileSync(join(files.root, name), text);
  const words = ["--files=etl.keytab", "--driver-java-options=-Dconfig.file=app.conf", "reader.py"];
  const { status, stdout, stderr } = await start("submit", ...words).ended;
  expect([status, stdout.match(/^(key|settings): .*/gm)], stderr).toEqual([0, ["key: KEY", "settings: a = 1"]]);
});

test("a jar of 200 MB is uploaded, and runs", async () => {
  writeFileSync(join(files.root, "classes/ballast"), randomBytes(200e6));
  await run([join(JAVA_HOME, "bin/jar"), "--create", "--no-compress", "--file=large.jar", "-C", "classes", "."], {
    cwd: files.root,
  });
  const { status, stdout, stderr } = await start(
    "submit",
    "--deploy-mode=cluster",
    "--follow",
    "--class=fixture.Job",
    "large.jar",
    "report",
  ).ended;
  expect([status, stderr, reportIn(stdout)]).toEqual([
    0,
    expect.stringContaining("Uploading [####]"),
    expect.any(Object),
  ]);
});

test("a failing job exits with its code and its cause", async () => {
  expect(await start("submit", "--deploy-mode=cluster", "job.py", "throw").ended).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("ZeroDivisionError"),
  });
});

test("logs, and the dashboard with its Spark UI, show a running job", async () => {
  await space.submit(realSpark("4.3.0", { ...files.python("serve"), sparkConf: { "spark.ui.enabled": "true" } }));
  await startCli(["logs", "app", "-f", "-n", space.name]).prints("at the gate");
  expect((await cli(["logs", "app", "--executors", "-n", space.name])).stdout).toMatch(/^\[1\] .*Finished task/m);

  const page = await openPage();
  await page.goto((await startDashboard(["-n", space.name])).url);
  await page.getByRole("link", { name: "app" }).click();
  await page.getByText("at the gate").waitFor();
  const [tab] = await Promise.all([page.context().waitForEvent("page"), page.getByText("Open Spark UI").click()]);
  await tab.waitForURL("**/jobs/");
  await walkSparkUi(tab, new URL(tab.url()).origin, () => tab.reload());
});
