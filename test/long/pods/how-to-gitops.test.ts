// docs/how-to/gitops.md, with the Kustomize and the server-side apply of real kubectl.
import { cpSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectAsOnPage, forExamples } from "../../support/examples.ts";
import { eventually, kubectl } from "../../support/kube.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";

useOperator(forExamples());

test("a job in Git runs once for each change of its script or its annotation, and never drifts", async () => {
  const [space, checkout] = [await Namespace.create(RESTRICTED), mkdtempSync(join(tmpdir(), "gitops-"))];
  cpSync("examples/gitops", checkout, { recursive: true });
  const commit = (name, before, after) =>
    writeFileSync(join(checkout, name), readFileSync(join(checkout, name), "utf8").replace(before, after));
  const sync = () => kubectl(["-n", space.name, "apply", "--server-side", "-k", checkout]);
  /** The page's wait must not return before the result is there, not even on the last run's condition. */
  async function resultOfRun(count) {
    await sync();
    await kubectl(["-n", space.name, "wait", "--for=condition=Ready", "sparkapp/totals", "--timeout=4m"]);
    const log = await space.log("totals-driver");
    await space.reaches("COMPLETED", "totals");
    expect(space.drivers("totals")).toHaveLength(count);
    return log;
  }

  expectAsOnPage(await resultOfRun(1), "gitops", "Total: 5050");
  expect(await kubectl(["-n", space.name, "diff", "--server-side", "-k", checkout])).toBe("");
  expect(await resultOfRun(1)).toContain("Total: 5050");

  commit("totals.py", "range(101)", "range(11)");
  expect(await resultOfRun(2)).toContain("Total: 55\n");

  // An annotation does not change the generation, so no wait can tell the last run's condition from the next one's.
  commit("totals.yaml", 'rerun: "1"', 'rerun: "2"');
  await sync();
  await eventually(() => expect(space.drivers("totals")).toHaveLength(3));
  expect(await resultOfRun(3)).toContain("Total: 55\n");
  expect(space.overlaps.size).toBe(0);
});
