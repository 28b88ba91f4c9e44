// Has the operator's own pass judge a recording again. A server on loopback answers it with what was recorded.
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import pino from "pino";
import { vi } from "vitest";
import { reconcile } from "../../src/application/effects/reconcile.ts";
import { loadAccess } from "../../src/kube/access.ts";
import { KubeClient } from "../../src/kube/client.ts";
import { Records } from "../../src/runtime/records.ts";
import { writeKubeconfig } from "../support/kubeconfig-file.ts";
import { merge } from "../support/specs.ts";

const REFUSED = [403, { message: "forbidden" }];
const ABSENT = [404, { reason: "NotFound", message: "not found" }];

/** A dry run is another request than the write to the same path. */
export const pathOfWrite = (url) => url.replace(/\?.*/, url.includes("dryRun") ? "?dryRun" : "");

function read({ app, pods, events, configMaps = [], logs, time }, { pathname, searchParams }) {
  const [plural, name, part] = pathname.split("/namespaces/")[1].split("/").slice(1);
  const found = { pods, configmaps: configMaps }[plural]?.find(({ metadata }) => metadata.name === name);
  if (plural === "sparkapplications") return [200, app];
  const executorId = /spark-exec-id=(\d+)/.exec(searchParams.get("labelSelector") ?? "")?.[1];
  if (executorId) return [200, { items: pods.filter(({ metadata }) => metadata.name.endsWith(`-exec-${executorId}`)) }];
  if (plural === "secrets") return REFUSED;
  if (plural === "events")
    return [200, { items: events.filter(({ uid }) => searchParams.get("fieldSelector").endsWith(uid)) }];
  const stamp = searchParams.has("timestamps") ? `${time} ` : "";
  if (part === "log") return logs[name] ? [200, logs[name].replace(/[^\n]*\n/g, `${stamp}$&`)] : ABSENT;
  return found ? [200, found] : ABSENT;
}

function patched(pod, patch) {
  const released = patch.metadata?.["$deleteFromPrimitiveList/finalizers"] ?? [];
  const finalizers = pod.metadata.finalizers?.filter((name) => !released.includes(name));
  return merge(pod, { metadata: { finalizers }, spec: patch.spec ?? {} });
}

export async function startReplay() {
  let [world, diagnosis]: any[] = [];
  const answer = async (request): Promise<any[]> => {
    const url = new URL(request.url, "http://api");
    if (request.method === "GET") return read(world, url);
    const body = JSON.parse((await text(request)) || "{}");
    const refusal = world.refusals?.find(
      ({ method, path }) => method === request.method && path === pathOfWrite(request.url),
    );
    if (refusal) return [refusal.code, refusal.body];
    const pod = world.pods.find(({ metadata }) => url.pathname.endsWith(`/pods/${metadata.name}`));
    if (!url.pathname.endsWith("/status")) return [200, pod ? patched(pod, body) : body];
    const status = body.at(-1).value;
    diagnosis = status.diagnosis;
    world = { ...world, app: { ...world.app, status } };
    // A conflict ends the pass.
    return diagnosis ? [409, {}] : [200, world.app];
  };
  const server = createServer((request, response) => {
    void answer(request).then(([code, body]) =>
      response.writeHead(code).end(typeof body === "string" ? body : JSON.stringify(body)),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const kubeconfig = writeKubeconfig({ server: `http://127.0.0.1:${(server.address() as any).port}` });
  const client = new KubeClient(loadAccess({ kubeconfig }, {}));
  const ignore = () => undefined;

  /** With the diagnosis that an earlier pass comes to, where the recorded one quotes it. */
  async function withEarlier({ earlier, ...recording }: any) {
    return earlier ? merge(recording, { app: { status: { diagnosis: await judge(earlier) } } }) : recording;
  }

  async function judge(given) {
    const recording = await withEarlier(given);
    [world, diagnosis] = [recording, undefined];
    const key = `${recording.app.metadata.namespace}/${recording.app.metadata.name}`;
    const clock = vi.spyOn(Date, "now").mockReturnValue(Date.parse(recording.time));
    const records = new Records<any>();
    records.update(key, { departed: recording.departed });
    const ports: any = {
      client,
      applications: { get: () => recording.app, remember: ignore },
      pods: { group: () => recording.pods, remember: ignore },
      records,
      recorder: { record: ignore },
      log: pino({ enabled: false }),
      jobMetrics: { onStatus: ignore },
      settings: { defaultProperties: [], platform: recording.platform, ignored: new Set(recording.ignored) },
      guard: ignore,
      isIsolated: () => false,
      uiOf: ignore,
      isUiComing: () => false,
      onWritten: ignore,
    };
    try {
      const untilMs = (await reconcile(key, ports)) ?? Infinity;
      // A stop waits for the next whole second.
      if (!diagnosis && untilMs - Date.now() <= 1000) {
        clock.mockReturnValue(untilMs);
        await reconcile(key, ports);
      }
    } finally {
      clock.mockRestore();
    }
    return diagnosis;
  }
  return { judge, close: () => client.close().finally(() => server.close()) };
}
