import { expect, test } from "vitest";
import { client, eventually, path } from "../support/kube.ts";
import { diagnosed, manifest, Namespace, useOperator } from "../support/namespace.ts";
import { unscheduled } from "../support/specs.ts";

const operator = useOperator();
const ETCD_BYTES = 1.5 * 2 ** 20;
const padded = (bytes) => unscheduled({ arguments: ["x".repeat(bytes)] });

test("a manifest that leaves no room for any status gets one event that names its size", async () => {
  const space = await Namespace.create();
  // A dry run would not reach etcd.
  const fits = (bytes) =>
    client
      .json({ method: "POST", path: path("sparkapplications", space.name), body: manifest("app", padded(bytes)) })
      .then(
        () => true,
        () => false,
      );
  let bytes = ETCD_BYTES - 300;
  while (!(await fits(bytes))) bytes -= 100;
  const events = () => space.events();
  await eventually(async () =>
    expect(await events()).toMatchObject([
      {
        reason: "ManifestTooLarge",
        message: expect.stringMatching(/1,57\d,\d{3} bytes, its size leaves etcd no room/),
      },
    ]),
  );
  expect(operator.current.errors()).toEqual([]);
  await space.edit({ arguments: null });
  await space.has("pods", "app-driver");
});

test("a manifest that leaves no room for the status of a run is refused", async () => {
  const space = await Namespace.create();
  await space.submit(padded(ETCD_BYTES - 10_000));
  await space.shows({ applicationState: { state: "FAILED" }, ...diagnosed("InvalidSpec", "bytes") });
  expect(space.drivers()).toEqual([]);
});
