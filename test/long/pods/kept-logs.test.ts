// Logs that outlive their pods, under the chart's rights.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openPage, startDashboard } from "../../support/browser.ts";
import { cli } from "../../support/cli.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { access, eventually, kubectl } from "../../support/kube.ts";
import { writeKubeconfig } from "../../support/kubeconfig-file.ts";
import { Namespace } from "../../support/namespace.ts";
import { asInstalled, grant, startOperator } from "../../support/operator.ts";
import { realSpark, scripted } from "../../support/specs.ts";

const retries = (count) => ({
  restartPolicy: { type: "OnFailure", onFailureRetries: count, onFailureRetryInterval: 1 },
});
const FAIL = 'echo "first line"; echo "in $SPARK_APPLICATION_ID"; exit 3';

let files;
beforeAll(async () => void (files = await serveJobFiles()));
afterAll(() => files.close());

async function setUp(onTestFinished, values = {}) {
  const space = await Namespace.create();
  await startOperator(await asInstalled(space, [], values));
  const logs = (args, options = {}) => cli(["logs", "app", "-n", space.name, ...args], { onTestFinished, ...options });
  return { space, logs };
}

describe.concurrent("a failed attempt's log", () => {
  test("is there after a retry, only for who may read Secrets, and goes with the application", async ({
    onTestFinished,
  }) => {
    const { space, logs } = await setUp(onTestFinished);
    await space.submit(scripted(FAIL, retries(1)));
    await space.reaches("FAILED");
    const [first, second] = space.drivers().map(({ metadata }) => `in ${metadata.labels["spark-app-selector"]}\n`);
    expect(await logs(["--attempt=1"])).toEqual({
      status: 0,
      stdout: `first line\n${first}`,
      stderr: expect.stringContaining("is gone"),
    });
    expect(await logs(["--attempt=1", "--tail=1"])).toMatchObject({ stdout: first });
    expect(await logs(["--attempt=2"])).toEqual({ status: 0, stdout: `first line\n${second}`, stderr: "" });
    expect(await logs(["--attempt=3"])).toMatchObject({ status: 1, stderr: expect.stringContaining("no attempt 3") });
    await space.delete("pods", "app-driver");
    await eventually(async () => expect(await space.list("pods")).toEqual([]));
    expect((await logs([])).stdout).toBe(`first line\n${second}`);

    await grant(space, "default", [
      {
        apiGroups: ["", "sparkoperator.k8s.io"],
        resources: ["pods", "configmaps", "sparkapplications"],
        verbs: ["get"],
      },
    ]);
    const kubeconfig = writeKubeconfig(
      { server: access.server },
      { token: (await kubectl(["-n", space.name, "create", "token", "default"])).trim() },
    );
    await eventually(async () =>
      expect(await logs(["--attempt=1"], { kubeconfig })).toMatchObject({
        status: 1,
        stdout: "",
        stderr: expect.stringContaining("in a Secret, which you may not read"),
      }),
    );
    expect(JSON.stringify(await space.list("configmaps"))).not.toContain(first.trim());

    await space.delete("sparkapplications", "app");
    await eventually(async () => expect([await space.list("secrets"), await space.leftovers()]).toEqual([[], []]));
  });

  test("is cut to its last 256 KiB, at a line's start", async ({ onTestFinished }) => {
    const { space, logs } = await setUp(onTestFinished);
    await space.submit(scripted("seq --format='%0200g' 3000; exit 1", retries(1)));
    await space.reaches("FAILED");
    const lines = (await logs(["--attempt=1"])).stdout.trimEnd().split("\n");
    expect([lines.length, lines[0].length, Number(lines.at(-1))]).toEqual([Math.floor((256 * 1024) / 201), 200, 3000]);
  });

  test("is kept for the last ten attempts of a job that keeps failing", async ({ onTestFinished }) => {
    const { space } = await setUp(onTestFinished);
    await space.submit(scripted(FAIL));
    for (let number = 1; number <= 12; number++) {
      await eventually(async () =>
        expect((await space.status()).attempts.at(-1)).toMatchObject({ number, outcome: "Failed" }),
      );
      if (number < 12) await space.annotate({ "firesteel.dev/rerun": String(number) });
    }
    const numbers = async () =>
      (await space.list("secrets")).map(({ metadata }) => Number(/attempt-(\d+)/.exec(metadata.name)?.[1]));
    await eventually(async () =>
      expect((await numbers()).sort((a, b) => a - b)).toEqual([3, 4, 5, 6, 7, 8, 9, 10, 11, 12]),
    );
  });

  test("is kept when a deadline ends the attempt", async ({ onTestFinished }) => {
    const { space, logs } = await setUp(onTestFinished);
    await space.submit(scripted("echo stuck; sleep 3600", { activeDeadlineSeconds: 5, ...retries(1) }));
    await space.reaches("FAILED");
    expect((await logs(["--attempt=1"])).stdout).toBe("stuck\n");
  });

  test("that may not be kept draws a warning, and holds up no retry", async ({ onTestFinished }) => {
    const { space, logs } = await setUp(onTestFinished, { controller: { keepLogs: false } });
    await space.submit(scripted(FAIL, retries(1)));
    await space.reaches("FAILED");
    await eventually(async () => expect((await space.events()).map(({ reason }) => reason)).toContain("LogNotKept"));
    expect(await logs(["--attempt=1"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("its log was not kept"),
    });
  });

  test("includes that of the executor that failed first, which Spark deletes at once", async ({ onTestFinished }) => {
    const { space, logs } = await setUp(onTestFinished);
    await space.submit(
      realSpark("4.3.0", { ...files.jvm("report"), executor: { javaOptions: "-Xss1x" }, ...retries(1) }),
    );
    await space.shows({ attempts: [{ outcome: "Failed" }, { number: 2 }] });
    const kept = {
      status: 0,
      stdout: expect.stringContaining("Invalid thread stack size"),
      stderr: expect.stringMatching(/-exec-1 of attempt 1 is gone/),
    };
    expect([await logs(["--attempt=1", "--executors"]), await logs(["--attempt=1", "-e", "1"])]).toEqual([kept, kept]);
    expect(await logs(["--attempt=1", "-e", "2"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("which failed first, was kept"),
    });
    expect((await logs(["--attempt=1"])).stderr).toContain("add --executors");
  });
});

test("the dashboard offers the log of an earlier attempt", async ({ onTestFinished }) => {
  const { space } = await setUp(onTestFinished);
  await space.submit(scripted(FAIL, retries(1)));
  await space.reaches("FAILED");
  const page = await openPage();
  await page.goto((await startDashboard(["-n", space.name])).url);
  await page.getByRole("link", { name: "app" }).click();
  await page.getByLabel("Pod").selectOption({ label: "Attempt 1: driver" });
  const id = space.drivers()[0].metadata.labels["spark-app-selector"];
  await eventually(async () => expect(await page.locator("pre").textContent()).toContain(id));
});
