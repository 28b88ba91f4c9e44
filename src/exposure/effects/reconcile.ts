// Makes the exposing objects match their application. It has a queue of its own, so no trouble here holds up a job.
import type { Application } from "../../api/application.ts";
import { specSchema } from "../../api/spec-schema.ts";
import { announce, type Ports } from "../../application/effects/ports.ts";
import { parseWith } from "../../input/parse.ts";
import { Refusal } from "../../input/problem.ts";
import { applyOwned } from "../../kube/apply.ts";
import { hasStatus } from "../../kube/errors.ts";
import { hasOwner, isApplied, type Wanted } from "../../kube/model/owned.ts";
import { resourcePath } from "../../kube/model/paths.ts";
import { DEFAULT_PLATFORM, type Platform } from "../../spark/model/platform.ts";
import type { Found } from "../decide/found.ts";
import { wantedObjects } from "../decide/objects.ts";

const RETRY_MS = 15_000;
const exposureSchema = specSchema.pick({
  sparkUIOptions: true,
  driverIngressOptions: true,
  driverPodDisruptionBudget: true,
  sparkConf: true,
});

export interface ExposurePorts extends Ports {
  exposing(key: string): Found[];
  /** By key: the troubles that have had their event. */
  reported: Map<string, string[]>;
}

/** Undefined for a spec that is being refused: status says so, and what exists stays as it is. */
function plan(app: Application, platform: Platform, troubles: string[]): Wanted[] | undefined {
  if (app.metadata.deletionTimestamp || !["SUBMITTED", "RUNNING"].includes(app.status?.applicationState?.state ?? ""))
    return [];
  const spec = parseWith(exposureSchema, app.spec, "spec");
  if (!spec.ok) return undefined;
  if (spec.value.driverPodDisruptionBudget && !platform.enableDriverPdb)
    troubles.push("The driver has no disruption budget: this operator has them turned off");
  try {
    return wantedObjects(app, spec.value, platform);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

async function remove(
  { client }: Ports,
  { resource, metadata: { namespace, name, uid } }: Found,
): Promise<string | undefined> {
  try {
    await client.delete(resourcePath(resource, namespace, name), { preconditions: { uid } });
    return undefined;
  } catch (error) {
    if (hasStatus(error, 404, 409)) return undefined;
    if (hasStatus(error, 400, 403, 422)) return `${resource.kind} ${name} cannot be deleted: ${error.message}`;
    throw error;
  }
}

export async function reconcileExposure(key: string, ports: ExposurePorts): Promise<number | undefined> {
  const app = ports.applications.get(key);
  const troubles: string[] = [];
  const wanted = app && plan(app, ports.settings.platform ?? DEFAULT_PLATFORM, troubles);
  if (app === undefined || wanted === undefined) return void ports.reported.delete(key);

  const found = ports.exposing(key).filter((object) => hasOwner(object, app.metadata.uid));
  const isSame = (a: Wanted | Found, b: Wanted | Found): boolean =>
    a.resource === b.resource && a.metadata.name === b.metadata.name;
  const note = (trouble: string | undefined): unknown => trouble && troubles.push(trouble);
  for (const object of found) {
    if (!object.metadata.deletionTimestamp && !wanted.some((each) => isSame(each, object)))
      note(await remove(ports, object));
  }
  for (const object of wanted) {
    if (
      !isApplied(
        object,
        found.find((each) => isSame(each, object)),
      )
    )
      note(await applyOwned(ports.client, object, app.metadata.uid));
  }

  for (const message of troubles.filter((trouble) => !ports.reported.get(key)?.includes(trouble)))
    announce(ports, app, { type: "Warning", reason: "ExposureFailed", message });
  if (troubles.length === 0) return void ports.reported.delete(key);
  ports.reported.set(key, troubles);
  return Date.now() + RETRY_MS;
}
