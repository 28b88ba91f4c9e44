// What every user does first, on real pods: the chart's operator, and real Spark under restricted Pod Security.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { cli } from "../support/cli.ts";
import { installChart, operatorErrors, removeInstall } from "../support/install.ts";
import { reportIn, serveJobFiles } from "../support/job-files.ts";
import { eventually, kubectl } from "../support/kube.ts";
import { diagnosed, Namespace, RESTRICTED } from "../support/namespace.ts";
import { realSpark, smallJobFlags } from "../support/specs.ts";

let files, home;
beforeAll(async () => {
  home = await Namespace.create(RESTRICTED);
  [files] = await Promise.all([serveJobFiles(), installChart(home)]);
});
afterAll(async () => {
  files?.close();
  expect(await operatorErrors(home).finally(() => removeInstall(home))).toEqual([]);
});

describe.concurrent("under the chart's operator", () => {
  test("a JVM job in cluster mode runs on an executor, keeps its log, and leaves nothing once deleted", async ({
    onTestFinished,
  }) => {
    const space = await Namespace.create(RESTRICTED);
    await space.submit(realSpark("4.3.0", files.jvm("report")));
    const { executorState } = await space.reaches("COMPLETED");
    expect([space.states(), Object.values(executorState)]).toEqual([
      ["SUBMITTED", "RUNNING", "COMPLETED"],
      ["COMPLETED"],
    ]);
    const { stdout } = await cli(["logs", "app", "-n", space.name], { onTestFinished });
    expect(reportIn(stdout)).toMatchObject({ version: "4.3.0", executor: { id: "1" } });
    expect(stdout).not.toMatch(/ ERROR /);
    await eventually(async () =>
      expect((await space.leftovers()).filter((name) => /^(pods|services)/.test(name))).toEqual(["pods/app-driver"]),
    );

    await space.delete("sparkapplications", "app");
    await eventually(async () => expect(await space.leftovers()).toEqual([]));
  });

  test("firesteel submit runs a Python script and a zip from the user's disk in client mode, and prints the result", async ({
    onTestFinished,
  }) => {
    const space = await Namespace.create(RESTRICTED);
    const { status, stdout, stderr } = await cli(
      ["submit", ...smallJobFlags(space, "3.5.10"), "--py-files=modules.zip", "job.py", "report"],
      { cwd: files.root, onTestFinished },
    );
    expect([status, reportIn(stdout)], stderr).toMatchObject([
      0,
      {
        version: "3.5.10",
        conf: { "spark.submit.deployMode": "client" },
        executor: { host: expect.stringMatching(/-exec-1$/), zip: "from a zip" },
      },
    ]);
  });

  test("a supervised driver that is killed comes back, never beside the old one", async () => {
    const space = await Namespace.create(RESTRICTED);
    await space.submit(
      realSpark("4.3.0", {
        ...files.jvm("wait", "/tmp/driver.pid"),
        supervise: true,
        restartPolicy: { onFailureRetryInterval: 1 },
      }),
    );
    const inDriver = (script) => kubectl(["-n", space.name, "exec", "app-driver", "--", "bash", "-c", script]);
    await eventually(() => inDriver("test -s /tmp/driver.pid"));
    // The container's end may cut the answer off.
    await inDriver('kill -9 "$(< /tmp/driver.pid)"').catch(() => {});

    await space.shows({
      applicationState: { state: "RUNNING" },
      attempts: [{ outcome: "Failed", exitCode: 137 }, { number: 2 }],
    });
    await eventually(() => inDriver("test -s /tmp/driver.pid"));
    expect([space.drivers().length, space.overlaps.size]).toEqual([2, 0]);
    await space.close();
  });

  test("a failure is explained by its exception and its line", async ({ onTestFinished }) => {
    const space = await Namespace.create(RESTRICTED);
    await space.submit(realSpark("4.3.0", files.python("throw")));
    expect(await space.reaches("FAILED")).toMatchObject(diagnosed("ProgramFailed", "ZeroDivisionError"));
    expect((await cli(["status", "app", "-n", space.name], { onTestFinished })).stdout).toMatch(
      /ZeroDivisionError.*job\.py, line \d+/,
    );
  });
});
