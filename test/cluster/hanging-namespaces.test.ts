// Requests for some namespaces get no answer, as behind a webhook that hangs.
import { afterEach, beforeEach, expect, test } from "vitest";
import { eventually } from "../support/kube.ts";
import { closeNamespaces, Namespace } from "../support/namespace.ts";
import { killOperators, startOperator } from "../support/operator.ts";
import { startProxy } from "../support/proxy.ts";
import { unscheduled } from "../support/specs.ts";

// Less than a request's time limit, which would free a worker.
const BEFORE_A_TIMEOUT_MS = 20_000;

let proxy, healthy, hanging;
beforeEach(async () => {
  proxy = await startProxy();
  [healthy, ...hanging] = await Promise.all([1, 2, 3, 4].map(() => Namespace.create()));
});
afterEach(async () => {
  await killOperators();
  proxy.close();
  await closeNamespaces();
});

/** Returns a wait for so many requests to hang. */
function hang(pattern) {
  const hangs = ({ method, url }) =>
    pattern.test(`${method} ${url}`) && hanging.some(({ name }) => url.includes(`/namespaces/${name}/`));
  proxy.fault = (call) => hangs(call) && { hang: true };
  return (count) => eventually(() => expect(proxy.calls.filter(hangs).length).toBeGreaterThanOrEqual(count));
}

const inEach = (count, make) =>
  Promise.all(hanging.flatMap((space) => Array.from({ length: count }, (_, index) => make(space, `job-${index}`))));

test("pods and events that hang in three namespaces keep no job of a fourth from its driver and its events", async () => {
  const untilHung = hang(/^POST .*\/(pods|events)\b/);
  await startOperator({ kubeconfig: proxy.kubeconfig, flags: ["--workers=4"] });
  await inEach(6, (space, name) => space.submit(unscheduled({ suspend: true }), `idle-${name}`));
  await inEach(6, (space, name) => space.submit(unscheduled(), name));
  await untilHung(5);

  await healthy.submit(unscheduled());
  await eventually(async () => {
    expect(healthy.drivers()).toHaveLength(1);
    expect(await healthy.events()).not.toEqual([]);
  }, BEFORE_A_TIMEOUT_MS);
});

test("runs that cannot be created in three namespaces hold up no schedule of a fourth", async () => {
  const untilHung = hang(/^POST .*\/sparkapplications\b/);
  await startOperator({ kubeconfig: proxy.kubeconfig });
  const spec = { schedule: "@every 1s", template: unscheduled({ suspend: true }) };
  await inEach(8, (space, name) => space.schedule(spec, name));
  await untilHung(8);

  await healthy.schedule(spec);
  await eventually(async () => expect(await healthy.list("sparkapplications")).not.toEqual([]), BEFORE_A_TIMEOUT_MS);
});
