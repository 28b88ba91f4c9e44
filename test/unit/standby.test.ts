import { expect, test } from "vitest";
import { LABEL } from "../../src/api/names.ts";
import { Scope } from "../../src/operator/scope.ts";

test("a standby queues nothing, and on taking over queues what exists, the unfinished first", () => {
  const queued = new Set<string>();
  let [isWorking, version] = [false, 0];
  const scope = new Scope({
    exposingResources: [],
    enqueue: (concern, key) => queued.add(`${concern} ${key}`),
    isWorking: () => isWorking,
  } as any);
  const object = (name, state?, labels = {}): any => ({
    metadata: { namespace: "a", name, uid: name, resourceVersion: String(++version), labels },
    status: state && { applicationState: { state } },
  });

  scope.applications.onEvent("changed", object("done", "COMPLETED"));
  scope.applications.onEvent("changed", object("gone", "RUNNING"));
  scope.applications.onEvent("deleted", object("gone", "RUNNING"));
  scope.applications.onEvent("changed", object("live", "RUNNING"));
  scope.pods.onEvent("changed", object("orphan-driver", undefined, { [LABEL.appName]: "orphan" }));
  scope.schedules.onEvent("changed", object("nightly"));
  scope.connects.onEvent("changed", object("server"));
  expect([...queued]).toEqual([]);

  isWorking = true;
  scope.enqueueAll();
  expect([...queued]).toEqual([
    "application a/live",
    "exposure a/live",
    "application a/done",
    "application a/orphan",
    "schedule a/nightly",
    "connect a/server",
    "exposure a/server-server",
  ]);
});
