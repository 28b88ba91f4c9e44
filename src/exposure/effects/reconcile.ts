// Makes the exposing objects match their application. It has a queue of its own, so no failure here holds up a job.
import type { Application } from "../../api/application.ts";
import { LABEL } from "../../api/names.ts";
import { announce, type Ports } from "../../application/effects/ports.ts";
import { applyOwned } from "../../kube/apply.ts";
import { hasStatus } from "../../kube/errors.ts";
import { hasOwner, isApplied, isOwnerless, isRestored } from "../../kube/model/owned.ts";
import { resourcePath } from "../../kube/model/paths.ts";
import { DEFAULT_PLATFORM } from "../../spark/model/platform.ts";
import type { Found } from "../decide/found.ts";
import { NETWORK_POLICY } from "../decide/network-policy.ts";
import { isSame, planExposure } from "../decide/plan.ts";
import { type GuardPorts, keepGuard } from "./guard.ts";

const RETRY_MS = 15_000;

export interface ExposurePorts extends Ports, GuardPorts {
  /** Gives the application a pass, as its status may be waiting for what has failed. */
  onUnexposed(key: string): void;
}

// The next pass may come before the watch has reported a deletion.
const removed = new WeakSet<Found>();

async function remove({ client }: Ports, object: Found): Promise<string | undefined> {
  const { resource, metadata } = object;
  const { namespace, name, uid } = metadata;
  try {
    await client.deleteIf(resourcePath(resource, namespace, name), { uid });
    removed.add(object);
    return undefined;
  } catch (error) {
    if (hasStatus(error, 400, 403, 422)) return `${resource.kind} ${name} cannot be deleted: ${error.message}`;
    throw error;
  }
}

/** What a restore has left without an owner is ours too, but for the Services of a Connect server. */
function isOwn(object: Found, { metadata }: Application): boolean {
  return (
    hasOwner(object, metadata.uid) ||
    (isOwnerless(object) && isRestored(object) && !object.metadata.labels?.[LABEL.connectName])
  );
}

/** Returns what could not be done. */
async function expose(key: string, app: Application, ports: ExposurePorts): Promise<string[]> {
  const plan = planExposure(app, ports.pods.group(key), ports.settings.platform ?? DEFAULT_PLATFORM);
  if (!plan.ok) return [];
  const { wanted, failures } = plan.value;
  const found = ports
    .exposing(key)
    .filter((object) => object.resource !== NETWORK_POLICY && isOwn(object, app) && !removed.has(object));
  const note = (failure: string | undefined): unknown => failure && failures.push(failure);
  for (const object of found) {
    if (!object.metadata.deletionTimestamp && !wanted.some((each) => isSame(each, object)))
      note(await remove(ports, object));
  }
  for (const object of wanted) {
    const existing = found.find((each) => isSame(each, object));
    if (!isApplied(object, existing)) note(await applyOwned(ports.client, object, app.metadata.uid));
  }
  return failures;
}

export async function reconcileExposure(key: string, ports: ExposurePorts): Promise<number | undefined> {
  const app = ports.applications.get(key);
  const failures = app ? [...(await keepGuard(ports, app)), ...(await expose(key, app, ports))] : [];
  const reported = ports.records.get(key).exposureFailures;
  if (app === undefined || failures.length === 0) return ports.records.update(key, { exposureFailures: undefined });
  for (const message of failures.filter((failure) => !reported?.includes(failure)))
    announce(ports, app, { type: "Warning", reason: "ExposureFailed", message });
  if (reported === undefined) ports.onUnexposed(key);
  ports.records.update(key, { exposureFailures: failures });
  return Date.now() + RETRY_MS;
}
