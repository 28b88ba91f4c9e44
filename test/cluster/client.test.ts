import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { KubeClient } from "../../src/kube/client.ts";
import { access, path } from "../support/kube.ts";
import { Namespace } from "../support/namespace.ts";

test("requests of every method share one connection, as a handshake costs more than many of them", async () => {
  const [space, client, sockets] = [await Namespace.create(), new KubeClient(access), new Set()];
  const note = ({ request, socket }: any) => request.path.includes("configmaps") && sockets.add(socket);
  subscribe("undici:client:sendHeaders", note);
  onTestFinished(async () => {
    unsubscribe("undici:client:sendHeaders", note);
    await Promise.all([client.close(), space.close()]);
  });
  const [all, one] = [path("configmaps", space.name), path("configmaps", space.name, "one")];
  const object = { metadata: { name: "one" } };
  for (const send of [
    () => client.create(all, object),
    () => client.replace(one, object),
    () => client.patch(one, object),
    () => client.delete(one),
    () => client.get(all),
  ]) {
    await send();
    // The pool takes a connection back one turn of the event loop after its answer.
    await nextTurn();
  }
  expect(sockets.size).toBe(1);
});
