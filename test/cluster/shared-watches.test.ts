// An operator that serves some namespaces, and may watch all.
import { afterEach, beforeEach, expect, test } from "vitest";
import { client, eventually, path } from "../support/kube.ts";
import { nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, Namespace } from "../support/namespace.ts";
import { killOperators, startOperator } from "../support/operator.ts";
import { startProxy } from "../support/proxy.ts";
import { unscheduled } from "../support/specs.ts";

let proxy, first, second, stranger;
beforeEach(async () => {
  [proxy, first, second, stranger] = await Promise.all([startProxy(), ...[1, 2, 3].map(() => Namespace.create())]);
});
afterEach(async () => {
  await killOperators();
  proxy.close();
  await closeNamespaces();
});

function expectOneWatchForEachKind() {
  const urls = proxy.calls.filter(({ isWatch }) => isWatch).map(({ url }) => url);
  expect(urls.filter((url) => url.includes("/namespaces/"))).toEqual([]);
  expect(urls.filter((url) => url.includes("/pods?"))).toHaveLength(1);
}

const label = (space, team) =>
  client.patch(path("namespaces", undefined, space.name), { metadata: { labels: { team } } });

test("listed namespaces share each watch, and the deletion of one is seen without asking", async () => {
  await first.submit(unscheduled());
  await startOperator({ kubeconfig: proxy.kubeconfig, flags: [`--namespaces=${first.name},${second.name}`] });
  await stranger.submit(unscheduled());
  await second.submit(unscheduled());
  await Promise.all([nthDriver(first, 1), nthDriver(second, 1)]);
  expectOneWatchForEachKind();

  await second.remove();
  await eventually(async () => expect((await second.get("pods", "app-driver"))?.metadata.finalizers).toBeUndefined());
  expect(
    proxy.calls.filter(({ url }) => url.endsWith(`/namespaces/${first.name}`) || url.includes(stranger.name)),
  ).toEqual([]);
});

test("selected namespaces share each watch, as they come and go", async () => {
  await Promise.all([label(first, first.name), second.submit(unscheduled()), stranger.submit(unscheduled())]);
  await startOperator({ kubeconfig: proxy.kubeconfig, flags: [`--namespace-selector=team=${first.name}`] });
  await first.submit(unscheduled());
  await nthDriver(first, 1);
  await label(second, first.name);
  await nthDriver(second, 1);

  await label(first, null);
  await eventually(async () => expect((await first.get("pods", "app-driver")).metadata.finalizers).toBeUndefined());
  await first.submit(unscheduled(), "later");
  await second.submit(unscheduled(), "later");
  await nthDriver(second, 1, "later");
  expect([await first.status("later"), await stranger.status()]).toEqual([undefined, undefined]);
  await label(first, first.name);
  await nthDriver(first, 1, "later");
  expectOneWatchForEachKind();
});
