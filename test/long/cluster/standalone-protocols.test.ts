// A standalone master's port decides between REST and RPC, whatever the job expects.
import { afterEach, expect, test } from "vitest";
import { attempt, getJson, startMaster } from "../../support/follower.ts";
import { HOST, killProcesses } from "../../support/spark-process.ts";

afterEach(killProcesses);

// There is no worker, so the job stays queued and its jar is never opened.
const JOB = { mainClass: "a.B", mainApplicationFile: "local:///opt/app.jar" };
const REST = { "spark.master.rest.enabled": "true" };
const drivers = async () => (await getJson(8080, "/json/")).activedrivers;

test.for(["4.3.0", "3.5.10"])(
  "REST asked of an RPC port of Spark %s falls back to submit, find and kill one job",
  async (version) => {
    await startMaster(version);
    const follow = attempt(version, { ...JOB, master: `spark://${HOST}:1,${HOST}:7077`, sparkConf: REST });
    const lost = follow();
    const { id } = await lost.reports('"phase":"Queued"');
    await lost.kill();
    expect(await follow("attach").reports('"phase":"Queued"')).toMatchObject({ id });
    expect(await drivers()).toMatchObject([{ id }]);
    expect(await follow("stop").result()).toMatchObject({ result: "Stopped", id });
    expect(await drivers()).toEqual([]);
  },
);

test.for(["4.3.0", "3.5.10"])("a REST port of Spark %s other than 6066 needs no property", async (version) => {
  await startMaster(version, 16_066);
  const follow = attempt(version, { ...JOB, master: `spark://${HOST}:16066,${HOST}:1` });
  const { id } = await follow().reports('"phase":"Queued"');
  expect(await follow("attach").result()).toMatchObject({ result: "Unknown" });
  expect(await drivers()).toMatchObject([{ id }]);
  expect(await follow("stop", id).result()).toMatchObject({ result: "Stopped" });
  expect(await drivers()).toEqual([]);
});

test("a port that speaks neither protocol is reported with both failures", async () => {
  await startMaster("4.3.0");
  const { trouble } = await attempt("4.3.0", { ...JOB, master: `spark://${HOST}:8080` })().reports('"trouble"');
  expect(trouble).toMatch(/over RPC, .+; over REST, .+/);
});
