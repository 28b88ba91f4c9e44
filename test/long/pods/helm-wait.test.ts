// Helm 4 judges a release's objects by kstatus, as Flux does.
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { turnOnDefaultStatus } from "../../support/default-status.ts";
import { helm } from "../../support/helm.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { manifest, Namespace, useOperator } from "../../support/namespace.ts";
import { realSpark, scripted } from "../../support/specs.ts";

const operator = useOperator();
let files, space;
beforeAll(async () => void (files = await serveJobFiles()));
afterAll(() => files.close());
beforeEach(async () => void (space = await Namespace.create()));
afterEach(() => space.close());

function installAndWait(spec, timeout = "2m") {
  const chart = mkdtempSync(join(tmpdir(), "chart-"));
  mkdirSync(join(chart, "templates"));
  writeFileSync(join(chart, "Chart.yaml"), JSON.stringify({ apiVersion: "v2", name: "job", version: "1.0.0" }));
  writeFileSync(join(chart, "templates/job.yaml"), JSON.stringify(manifest("app", spec), undefined, 1));
  return helm(["install", "job", chart, "-n", space.name, "--wait", `--timeout=${timeout}`]);
}

async function withoutOperator(work) {
  await operator.current.kill();
  await work().finally(() => operator.restart());
}

test("by default Helm takes a job that no operator has seen for ready, as the manual warns", () =>
  withoutOperator(async () => {
    await installAndWait(scripted("exit 1", { readyWhen: "Completed" }));
    expect(await space.status()).toBeUndefined();
  }));

describe("with crds.defaultStatus", () => {
  beforeAll(turnOnDefaultStatus);

  test("a job that no operator has seen is not ready", () =>
    withoutOperator(() =>
      expect(installAndWait(scripted("exit 0"), "3s")).rejects.toThrow(/SparkApplication.*InProgress/s),
    ));

  test("an install waits until the job runs", async () => {
    await installAndWait(realSpark("4.3.0", files.jvm("wait")));
    expect(await space.status()).toMatchObject({ applicationState: { state: "RUNNING" } });
  });

  test("with readyWhen: Completed, it waits for a good job's end", async () => {
    await installAndWait(realSpark("4.3.0", { ...files.python("report"), readyWhen: "Completed" }));
    expect(await space.status()).toMatchObject({ applicationState: { state: "COMPLETED" } });
  });

  test("with readyWhen: Completed, a job that fails as it runs fails the install", async () => {
    const spec = realSpark("4.3.0", { ...files.python("throw"), readyWhen: "Completed" });
    await expect(installAndWait(spec)).rejects.toThrow(/SparkApplication.*Failed.*ZeroDivisionError/s);
  });

  test("a job that cannot start fails the install", async () => {
    const spec = scripted("exit 0", { image: "firesteel.test/absent:1", startDeadlineSeconds: 5 });
    await expect(installAndWait(spec)).rejects.toThrow(/SparkApplication.*Failed.*absent:1/s);
  });
});
