// A Kubernetes node whose pods are plain processes. It runs as root of the local cluster's user namespace.
import { mkdirSync } from "node:fs";
import { keyOf } from "../../src/runtime/store.ts";
import { complain, type Pod, watch } from "./api.ts";
import { CONTAINERS_DIR, NODE_NAME } from "./layout.ts";
import { PodRun } from "./pod.ts";
import { registerNode } from "./registration.ts";
import { serve } from "./server.ts";
import { provideStorage } from "./storage.ts";

const runs = new Map<string, PodRun>();

function onPod(pod: Pod, kind: "changed" | "deleted"): void {
  const key = keyOf(pod);
  if (kind === "deleted") {
    runs.get(key)?.remove(pod).catch(complain);
    runs.delete(key);
    return;
  }
  const run = runs.get(key) ?? new PodRun(pod);
  runs.set(key, run);
  run.update(pod);
}

// Each file gets exactly the mode that is asked for.
process.umask(0);
mkdirSync(CONTAINERS_DIR, { recursive: true, mode: 0o700 });
await serve((namespace, name) => runs.get(`${namespace}/${name}`));
await provideStorage();
await registerNode();
// One pod's trouble must not end the others.
process.on("uncaughtException", (error) => console.error(error));
watch("pods", onPod, `spec.nodeName=${NODE_NAME}`);
