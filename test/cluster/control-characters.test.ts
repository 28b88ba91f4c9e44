// A kubelet's and a user's control characters, on their way through the operator to each command.
import { expect, test } from "vitest";
import { cli } from "../support/cli.ts";
import { eventually, kubectl } from "../support/kube.ts";
import { nthDriver, setStatus } from "../support/kubelet.ts";
import { Namespace, useOperator } from "../support/namespace.ts";
import { unscheduled } from "../support/specs.ts";

const TEXT = "low\x1b]0;on\x07\x7f\x85\x9b\u2028memory";
const RAW = /[^\P{Cc}\n\t]|\u2028/u;

function textsIn(value): string {
  return typeof value === "object" && value !== null ? Object.values(value).map(textsIn).join(" ") : String(value);
}

useOperator();

test("an eviction's words are defused in status and events, and a spec's are kept", async () => {
  const space = await Namespace.create();
  await space.submit({ ...unscheduled(), arguments: [TEXT], sparkConf: { [TEXT]: "draws a warning" } });
  const terminated = { exitCode: 137 };
  await setStatus(await nthDriver(space, 1), "Failed", { terminated }, { reason: "Evicted", message: TEXT });
  await space.reaches("FAILED");
  await eventually(async () =>
    expect(await space.events()).toContainEqual(expect.objectContaining({ reason: "Evicted" })),
  );

  const run = async (...words) => (await cli([...words, "-n", space.name])).stdout;
  const [json, yaml] = [await run("status", "app", "-o", "json"), await run("status", "app", "-o", "yaml")];
  const tables = [await run("status", "app"), await run("list", "-o", "wide")];
  for (const text of [textsIn(await space.status()), textsIn(await space.events()), json, yaml, ...tables]) {
    expect(text).toContain("]0;on");
    expect(text).not.toMatch(RAW);
  }
  const readBack = await kubectl(["patch", "--local", "-f", "-", "--type=merge", "-p", "{}", "-o", "json"], yaml);
  expect([json, readBack].map((text) => JSON.parse(text).spec.arguments)).toEqual([[TEXT], [TEXT]]);
});
