// The reads and writes of `firesteel install`.
import type { V1Node } from "@kubernetes/client-node";
import type { Application } from "../../api/application.ts";
import { withoutDefaultStatus } from "../../api/default-status.ts";
import { APPLICATION } from "../../api/resources.ts";
import type { KubeClient } from "../../kube/client.ts";
import { hasStatus, SetupError, unless } from "../../kube/errors.ts";
import { listWhere } from "../../kube/list.ts";
import type { List } from "../../kube/model/objects.ts";
import { pathOf, podPath, resourcePath } from "../../kube/model/paths.ts";
import { isOpenShift } from "../../kube/openshift.ts";
import { parseQuantity } from "../../spark/scheduling/pod-requests.ts";
import { isSet, valueAt } from "../../text/json.ts";
import { collectionOf, type Deployment, isInstalled, type Named, objectPath, titleOf } from "../decide/model.ts";
import { INSTALLED, MANAGER, PROGRAM_LABEL, RECORD_ANNOTATION } from "../decide/names.ts";
import { namespaceObject } from "../decide/objects.ts";
import { isOurs } from "../decide/operators.ts";
import { shortDigest } from "../decide/program.ts";
import { type InstallRecord, readRecord, vouchedProperties } from "../decide/record.ts";
import { isBackingOff, rolloutOf, type Rollout } from "../decide/rollout.ts";
import type { Before } from "../decide/settings.ts";
import {
  crdPath,
  JOB_KINDS,
  kubernetesVersion,
  latestPodsOf,
  listOperators,
  listWebhooks,
  propertiesOf,
} from "./lookup.ts";
import { until } from "./poll.ts";

export async function missingNamespaces(client: KubeClient, names: string[]): Promise<string[]> {
  const found = await Promise.all(names.map((name) => client.find(objectPath(namespaceObject(name)))));
  return [...new Set(names.filter((_, at) => !found[at]))];
}

/** Without the namespaces that have been deleted since. */
async function findRecord(client: KubeClient, deployment: Deployment | undefined): Promise<InstallRecord | undefined> {
  const crd = await client.find<Named>(crdPath(APPLICATION));
  if (crd?.metadata.deletionTimestamp)
    throw new SetupError("The CRD of SparkApplication is being deleted; run this again when it has gone");
  const properties = deployment && vouchedProperties(deployment, await propertiesOf(client, deployment));
  const record = readRecord(crd?.metadata.annotations?.[RECORD_ANNOTATION], deployment && { deployment, properties });
  if (!record) return undefined;
  const gone = await missingNamespaces(client, record.account.namespaces);
  const namespaces = record.account.namespaces.filter((name) => !gone.includes(name));
  return { ...record, account: { ...record.account, namespaces } };
}

async function hasForeignCrd(client: KubeClient): Promise<boolean> {
  const crd = await client.find<{ spec: { versions: unknown[] } }>(crdPath(APPLICATION));
  const series = "schema.openAPIV3Schema.properties.status.properties.series";
  return crd !== undefined && !crd.spec.versions.some((version) => valueAt(version, series));
}

/** Such as those in a namespace that the former operator did not serve. */
async function findJobs(client: KubeClient): Promise<Pick<Before, "hasJobs" | "unanswered">> {
  let hasJobs = false;
  const isUnanswered = (job: Application): boolean => {
    hasJobs = true;
    return !isSet(withoutDefaultStatus(job).status);
  };
  const lists = await Promise.all(
    JOB_KINDS.map((kind) => unless([404], listWhere(client, resourcePath(kind), {}, isUnanswered))),
  );
  return {
    hasJobs,
    unanswered: lists.flatMap((list) => list ?? []).map(({ metadata }) => `${metadata.namespace}/${metadata.name}`),
  };
}

export async function readCluster(client: KubeClient): Promise<Before> {
  const [version, operators, webhooks, nodes, openShift] = await Promise.all([
    kubernetesVersion(client),
    listOperators(client),
    listWebhooks(client),
    // Two are enough to know that there is more than one.
    unless([403], client.get<List<V1Node>>(pathOf("v1", "nodes"), { limit: 2 })),
    isOpenShift(client),
  ]);
  const deployment = operators.find(isOurs);
  return {
    kubernetesVersion: version,
    operators,
    webhooks,
    deployment,
    record: await findRecord(client, deployment),
    ...(!deployment && (await findJobs(client))),
    takenOverAt: (await hasForeignCrd(client)) ? new Date().toISOString() : undefined,
    cores: nodes?.items.map(({ status }) => parseQuantity(status?.allocatable?.cpu ?? 0, "a node's cpu")),
    isOpenShift: openShift,
  };
}

/** Those of them that exist, as they are now, and that someone else has made. */
export async function foreignAmong(client: KubeClient, objects: Named[]): Promise<Named[]> {
  const found = await Promise.all(objects.map((object) => client.find<Named>(objectPath(object))));
  return found.flatMap((object) => (object && !isInstalled(object.metadata) ? [object] : []));
}

export async function apply(client: KubeClient, objects: Named[], { isDryRun = false } = {}): Promise<void> {
  const query = { fieldManager: MANAGER, force: true, fieldValidation: "Strict", dryRun: isDryRun ? "All" : undefined };
  for (const body of objects) {
    const contentType = "application/apply-patch+yaml";
    await client.text({ method: "PATCH", path: objectPath(body), query, body, contentType }).catch((error: unknown) => {
      throw hasStatus(error, 400, 403, 404, 422)
        ? new SetupError(`${titleOf(body)} is refused: ${error.message}`)
        : error;
    });
  }
}

export async function awaitCrds(client: KubeClient, timeoutSeconds: number): Promise<void> {
  const lists = (): Promise<unknown[]> =>
    Promise.all(JOB_KINDS.map((kind) => unless([404], client.get(resourcePath(kind), { limit: 1 }))));
  if (!(await until(async () => (await lists()).every(Boolean), timeoutSeconds)))
    throw new SetupError(`The API server does not serve the CRDs after ${timeoutSeconds} s`);
}

export async function awaitRollout(
  client: KubeClient,
  object: Named,
  timeoutSeconds: number,
  onProgress: (rollout: Rollout) => void,
): Promise<Rollout> {
  // Whoever runs the install again has probably mended what they failed on.
  for (const { metadata } of (await latestPodsOf(client, await client.get(objectPath(object)))).filter(isBackingOff))
    await client.deleteIf(podPath(metadata), { uid: metadata.uid });
  let rollout: Rollout = { state: "underway", progress: "" };
  await until(async () => {
    const deployment = await client.get<Deployment>(objectPath(object));
    rollout = rolloutOf(deployment, await latestPodsOf(client, deployment));
    onProgress(rollout);
    return rollout.state !== "underway";
  }, timeoutSeconds);
  return rollout;
}

/** For when no pod needs another any more. */
export async function keepOnlyProgram(client: KubeClient, namespace: string, digest = "none"): Promise<void> {
  const path = collectionOf({ apiVersion: "v1", kind: "ConfigMap" }, namespace);
  const labelSelector = `${INSTALLED},${PROGRAM_LABEL},${PROGRAM_LABEL}!=${shortDigest(digest)}`;
  for (const { metadata } of await listWhere<Named>(client, path, { labelSelector }))
    await unless([404], client.delete(`${path}/${metadata.name}`));
}
