// What an earlier release stored, in test/fixtures/stored/COMMIT.json, opens whole under today's operator.
// Each file has the objects of one namespace, as that commit's operator left them with pods that ran.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { defaultsFlag } from "../support/defaults.ts";
import { client, eventually, path } from "../support/kube.ts";
import { markExited, nthDriver } from "../support/kubelet.ts";
import { Namespace } from "../support/namespace.ts";
import { killOperators, startOperator } from "../support/operator.ts";

const TIME = /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?=(\.\d+)?Z)/g;
// Owners first.
const PLURALS = ["scheduledsparkapplications", "sparkconnects", "sparkapplications", "configmaps", "services", "pods"];

/** As if they had been stored a moment ago. The API server gives new uids and addresses, so references to those follow. */
async function restore(commit) {
  const text = readFileSync(new URL(`../fixtures/stored/${commit}.json`, import.meta.url), "utf8");
  const { namespace, time } = JSON.parse(text);
  const ageMs = Math.floor((Date.now() - Date.parse(time)) / 1000) * 1000;
  const stored = JSON.parse(
    text.replace(TIME, (at) => new Date(Date.parse(`${at}Z`) + ageMs).toISOString().slice(0, 19)),
  );
  const space = await Namespace.create({}, namespace);
  const uids = new Map<string, string>();
  const renewed = (object) =>
    JSON.parse(JSON.stringify(object).replace(/[\da-f-]{36}/g, (uid) => uids.get(uid) ?? uid));
  for (const plural of PLURALS)
    for (const { status: _, ...object } of stored[plural]) {
      const { uid, ...metadata } = object.metadata;
      // No node may run it again.
      const spec = plural === "pods" ? { ...object.spec, schedulerName: "nobody" } : object.spec;
      uids.set(uid, (await space.create(plural, renewed({ ...object, metadata, spec }))).metadata.uid);
    }
  for (const plural of PLURALS)
    for (const { metadata, status } of stored[plural].filter((object) => object.status)) {
      const ui =
        status.driverInfo?.webUIServiceName && (await space.get("services", status.driverInfo.webUIServiceName));
      if (ui) status.driverInfo.webUIAddress = status.driverInfo.webUIAddress.replace(/^[^:]+/, ui.spec.clusterIP);
      const written = await client.patch<any>(`${path(plural, space.name, metadata.name)}/status`, {
        status: renewed(status),
      });
      expect(written.status, `today's schema keeps the status of ${metadata.name}`).toMatchObject(renewed(status));
    }
  return space;
}

/** Without the generations, which an edit raises. */
const ageless = (status) =>
  JSON.parse(JSON.stringify(status ?? {}, (key, value) => (/generation$/i.test(key) ? undefined : value)));

async function snapshot(space) {
  const lists = await Promise.all(PLURALS.map((plural) => space.list(plural)));
  return Object.fromEntries(
    lists.flatMap((items, index) =>
      items.map(({ metadata, status }) => [
        `${PLURALS[index]}/${metadata.name}`,
        { uid: metadata.uid, deleted: metadata.deletionTimestamp, status: ageless(status) },
      ]),
    ),
  );
}

test("the objects of format version 1 keep their status, and their jobs go on without a restart", async ({
  onTestFinished,
}) => {
  const space = await restore("9803975");
  const before = await snapshot(space);
  const operator = await startOperator();
  onTestFinished(() => killOperators().then(() => space.close()));

  // An edit that shapes no pod makes today's code compare the spec with the hash that the release stored.
  for (const name of ["running", "finished", "retrying"]) {
    await space.edit({ timeToLiveSeconds: 3600 }, name);
    await space.shows({ observedGeneration: 2 }, name);
  }
  expect(await snapshot(space)).toEqual(before);

  await markExited(await nthDriver(space, 1, "running"), 0);
  await space.reaches("COMPLETED", "running");
  await space.edit({ restartPolicy: { onFailureRetryInterval: 1 } }, "retrying");
  await eventually(async () =>
    expect((await space.status("retrying")).attempts).toMatchObject([{ exitCode: 1 }, { number: 2 }]),
  );
  await nthDriver(space, 2, "retrying");
  expect(["running", "finished", "retrying", "sql-server"].map((name) => space.drivers(name).length)).toEqual([
    1, 1, 2, 1,
  ]);
  expect(operator.errors()).toEqual([]);

  // Nor do new defaults run one again, even with an edit that the operator missed. An edit that outranks them does.
  await operator.kill();
  await space.edit({ timeToLiveSeconds: 7200, executor: { memory: "1g" } }, "finished");
  await startOperator({ flags: [defaultsFlag("spark.executor.memory 8g\nspark.executor.cores 4")] });
  await space.shows({ series: { generation: 3 }, applicationState: { state: "COMPLETED" } }, "finished");
  expect(space.drivers("finished")).toHaveLength(1);
  await space.edit({ executor: { cores: 1 } }, "finished");
  await nthDriver(space, 2, "finished");
});
