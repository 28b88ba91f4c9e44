// Mutating webhooks that edit a driver's pod.
import { afterEach, expect, test } from "vitest";
import { addWebhook } from "../support/admission.ts";
import { eventually } from "../support/kube.ts";
import { markExited, markRunning } from "../support/kubelet.ts";
import { closeNamespaces, diagnosed, Namespace } from "../support/namespace.ts";
import { asInstalled, killOperators, startOperator } from "../support/operator.ts";
import { unscheduled } from "../support/specs.ts";

afterEach(() => killOperators().then(closeNamespaces));

const ID = "sparkoperator.k8s.io/submission-id";
const setting = (field, value) => [{ op: "add", path: `/metadata/${field}`, value }];
const EDITS = {
  "drops the attempt's label": [({ labels: { [ID]: _id, ...labels } }) => setting("labels", labels), ID],
  "rewrites that label": [({ labels }) => setting("labels", { ...labels, [ID]: "theirs" }), ID],
  "replaces all labels": [() => setting("labels", { team: "ads" }), ID],
  "drops the owner": [() => setting("ownerReferences", []), "ownerReferences"],
};

async function behind(edit, operations) {
  const space = await Namespace.create();
  const seen = { CREATE: 0, UPDATE: 0 };
  await addWebhook(space, operations, "pods", ({ object, operation }) => {
    // Each patch then changes the pod, and so wakes the operator.
    const stamp = setting("annotations", { ...object.metadata.annotations, stamp: String(++seen[operation]) });
    return { patch: [...edit(object.metadata), ...stamp] };
  });
  const operator = await startOperator(await asInstalled(space));
  await space.submit(unscheduled({ supervise: true }));
  return { space, seen, operator };
}

const CASES = Object.keys(EDITS).flatMap((name) => [
  [name, ["CREATE", "UPDATE"]],
  ...(name === "drops the owner" ? [] : [[name, ["CREATE"]]]),
]);

test.for<any>(CASES)("a webhook that %s on %j leaves one pod, and is named", async ([name, operations]) => {
  const [edit, lost] = EDITS[name];
  const { space, seen, operator } = await behind(edit, operations);
  await space.shows(diagnosed("PodAltered", lost));
  const driver = await markRunning(await space.get("pods", "app-driver"));
  await space.shows({ applicationState: { state: "RUNNING" }, ...diagnosed("PodAltered", lost) });
  await markExited(driver, 0);
  await space.shows({ applicationState: { state: "COMPLETED" } });
  await eventually(async () => expect((await space.get("pods", "app-driver")).metadata.finalizers).toBeUndefined());
  expect([seen.CREATE, operator.errors()]).toEqual([1, []]);
  expect(seen.UPDATE).toBeLessThan(20);
});

test("a pod that cannot be watched is still stopped, and does not outlast its application", async () => {
  const { space } = await behind(EDITS["replaces all labels"][0], ["CREATE", "UPDATE"]);
  await space.shows(diagnosed("PodAltered", "cannot watch"));
  await space.edit({ suspend: true });
  await space.shows({ applicationState: { state: "SUSPENDED" } });
  await eventually(async () => expect(await space.list("pods")).toEqual([]));
  await space.edit({ suspend: false });
  await space.shows({ executionAttempts: 2 });
  await eventually(async () => expect((await space.get("pods", "app-driver")).metadata.finalizers).toBeUndefined());
  await space.delete("sparkapplications", "app");
  await eventually(async () => expect(await space.list("pods")).toEqual([]));
});

test("a webhook that renames the pod fails the submission", async () => {
  const { space } = await behind(() => setting("name", "theirs"), ["CREATE"]);
  await space.shows({
    applicationState: { state: "SUBMISSION_FAILED" },
    ...diagnosed("PodAltered", "renamed to theirs"),
  });
  await eventually(async () => expect(await space.list("pods")).toEqual([]));
});

test("a webhook that puts our finalizer back is reported, and not fought", async () => {
  const { space, seen, operator } = await behind(
    () => setting("finalizers", ["firesteel.dev/record-result"]),
    ["CREATE"],
  );
  let updates = 0;
  await addWebhook(space, ["UPDATE"], "pods", () => {
    const stamp = setting("annotations/stamp", String(++updates));
    return { patch: [...setting("finalizers", ["firesteel.dev/record-result"]), ...stamp] };
  });
  await markExited(await space.has("pods", "app-driver"), 0);
  await eventually(async () => expect((await space.events()).map(({ reason }) => reason)).toContain("CleanupRefused"));
  await space.submit(unscheduled(), "later");
  await space.has("pods", "later-driver");
  expect([seen.CREATE, operator.errors()]).toEqual([2, []]);
  expect(updates).toBeLessThan(5);
});
