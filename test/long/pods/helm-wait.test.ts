// Helm 4 judges a release's objects by kstatus, as Flux does.
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { installAndWait } from "../../support/helm.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { manifest, Namespace, useOperator } from "../../support/namespace.ts";
import { realSpark, scripted } from "../../support/specs.ts";

const operator = useOperator();
let files, space;
beforeAll(async () => void (files = await serveJobFiles()));
afterAll(() => files.close());
beforeEach(async () => void (space = await Namespace.create()));
afterEach(() => space.close());

const installJob = (spec, timeout?) => installAndWait(space, manifest("app", spec), timeout);

async function withoutOperator(work) {
  await operator.current.kill();
  await work().finally(() => operator.restart());
}

test("a job that no operator has seen is not ready", () =>
  withoutOperator(() => expect(installJob(scripted("exit 0"), "3s")).rejects.toThrow(/SparkApplication.*InProgress/s)));

test("an install waits until the job runs", async () => {
  await installJob(realSpark("4.3.0", files.jvm("wait")));
  expect(await space.status()).toMatchObject({ applicationState: { state: "RUNNING" } });
});

test("with readyWhen: Completed, it waits for a good job's end", async () => {
  await installJob(realSpark("4.3.0", { ...files.python("report"), readyWhen: "Completed" }));
  expect(await space.status()).toMatchObject({ applicationState: { state: "COMPLETED" } });
});

test("with readyWhen: Completed, a job that fails as it runs fails the install", async () => {
  const spec = realSpark("4.3.0", { ...files.python("throw"), readyWhen: "Completed" });
  await expect(installJob(spec)).rejects.toThrow(/SparkApplication.*Failed.*ZeroDivisionError/s);
});

test("a job that cannot start fails the install", async () => {
  const spec = scripted("exit 0", { image: "firesteel.test/absent:1", startDeadlineSeconds: 5 });
  await expect(installJob(spec)).rejects.toThrow(/SparkApplication.*Failed.*absent:1/s);
});
