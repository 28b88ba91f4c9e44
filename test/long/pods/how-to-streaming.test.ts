// docs/how-to/streaming.md
import { expect, test } from "vitest";
import { cli } from "../../support/cli.ts";
import { applyExample, expectAsOnPage, forExamples } from "../../support/examples.ts";
import { provideVolume } from "../../support/volumes.ts";
import { eventually, kubectl } from "../../support/kube.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";

useOperator(forExamples());

test("a stream whose driver is killed goes on from its checkpoint, and loses and doubles nothing", async () => {
  const space = await Namespace.create(RESTRICTED);
  const volume = await provideVolume(space, "events");
  const lastIn = async (log) => Math.max(...(await volume.list(`checkpoint/${log}`)).map(Number));
  const commits = (batch) =>
    eventually(async () => expect(await lastIn("commits")).toBeGreaterThanOrEqual(batch), 240_000);
  await applyExample(space, "streaming/events.yaml");
  await commits(2);

  // Just after a batch has begun, when a replay could double its rows.
  const begun = (await lastIn("offsets")) + 1;
  await eventually(async () => expect(await lastIn("offsets")).toBeGreaterThanOrEqual(begun));
  await kubectl(["-n", space.name, "delete", "pod", "events-driver", "--now"]);
  const beforeDeath = await lastIn("offsets");
  await commits(beforeDeath + 2);

  const { attempts } = await space.reaches("RUNNING", "events");
  expect(attempts.map(({ diagnosis }) => diagnosis?.reason)).toEqual(["DriverDeleted", undefined]);
  expect(space.overlaps.size).toBe(0);
  const log = await space.log("events-driver");
  expectAsOnPage(log, "streaming", "Resuming at batch");
  expect(Number(/Resuming at batch (\d+)/.exec(log)![1])).toBeGreaterThanOrEqual(begun);

  // The source's offset is in seconds, of ten rows each.
  const lastOffset = `tail -n 1 /data/checkpoint/offsets/${beforeDeath + 2}`;
  const seconds = Number(await kubectl(["-n", space.name, "exec", "events-driver", "--", "sh", "-c", lastOffset]));
  expect(await cli(["suspend", "events", "-n", space.name])).toMatchObject({ status: 0 });
  await space.reaches("SUSPENDED", "events");
  await applyExample(space, "streaming/count.yaml");
  await space.reaches("COMPLETED", "count");
  const counted = await space.log("count-driver");
  expectAsOnPage(counted, "streaming", " rows, 0 lost, 0 doubled");
  expect(Number(/^(\d+) rows/m.exec(counted)![1])).toBeGreaterThanOrEqual(seconds * 10);
});
