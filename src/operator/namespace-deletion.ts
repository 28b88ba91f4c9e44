// The deletion of a namespace also takes our Role there, and before Kubernetes 1.33 often ahead of the pods.
// Nobody could then take our finalizers off. Kubernetes waits 5 s before it begins, which is our time to let go.
import { RUN_FINALIZER } from "../api/names.ts";
import { isHeld } from "../application/decide/cleanup.ts";
import type { Ports } from "../application/effects/ports.ts";
import { actOnPod } from "../application/effects/removal.ts";
import { hasStatus } from "../kube/errors.ts";
import { changeFinalizers } from "../kube/finalizers.ts";
import type { ObjectMetadata } from "../kube/model/objects.ts";
import { pathOf } from "../kube/model/paths.ts";
import { isDeleting } from "../kube/model/pod-state.ts";
import { isUnrecorded } from "../schedule/decide/runs.ts";
import type { ListedNamespaces } from "./listed-namespaces.ts";

// For as long as no watch answers that.
const POLL_EVERY_MS = 2000;
const WITHOUT_PERMISSION_MS = 120_000;

/**
 * Both finalizers keep a job from running twice, and nothing can start in such a namespace.
 * That of a remote job stays: the job outlives the namespace, and only its owner may give it up.
 */
export async function yieldToDeletion(
  key: string,
  { client, log, pods, applications }: Ports,
  listed: ListedNamespaces,
): Promise<number> {
  const [namespace = ""] = key.split("/");
  const nextMs = Date.now() + POLL_EVERY_MS;
  if (listed.isStaying(namespace)) return nextMs;
  // Before the question, so that none of them can be of a later namespace with that name.
  const [held, runs] = [[...pods.values()].filter(isHeld), [...applications.values()].filter(isUnrecorded)];
  if (held.length + runs.length === 0) return nextMs;
  try {
    const path = pathOf("v1", "namespaces", undefined, namespace);
    const found = await client.json<{ metadata: ObjectMetadata }>({ method: "GET", path, timeoutMs: 1000, retries: 1 });
    listed.follow(namespace);
    if (!isDeleting(found)) return nextMs;
  } catch (error) {
    // Whatever else is wrong, the watches and the passes report it.
    return hasStatus(error, 403) ? Date.now() + WITHOUT_PERMISSION_MS : nextMs;
  }
  log.info({ namespace }, "namespace is being deleted; taking our finalizers off");
  await Promise.all([
    ...held.map((pod) => actOnPod(client, { verb: "release", pod })),
    ...runs.map((run) => changeFinalizers(client, run, [RUN_FINALIZER])),
  ]);
  return nextMs;
}
