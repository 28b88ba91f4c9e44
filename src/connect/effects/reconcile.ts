// One pass over one SparkConnect. The application's own life cycle does the supervising.
import type { Connect } from "../../api/connect-schema.ts";
import { LABEL } from "../../api/names.ts";
import { CONNECT } from "../../api/resources.ts";
import { isLeftAlone, LEFT_ALONE } from "../../application/decide/ignored.ts";
import type { Ports } from "../../application/effects/ports.ts";
import { diagnose } from "../../diagnosis/reasons.ts";
import { maskSecretsOf } from "../../diagnosis/secret-references.ts";
import { explainProblems } from "../../diagnosis/submission.ts";
import type { Found } from "../../exposure/decide/found.ts";
import { SERVICE } from "../../exposure/decide/objects.ts";
import { applyOwned } from "../../kube/apply.ts";
import type { ObjectMetadata, Pod } from "../../kube/model/objects.ts";
import { hasOwner, isApplied, type Wanted } from "../../kube/model/owned.ts";
import { podPath, resourcePath } from "../../kube/model/paths.ts";
import { wordsOfRefusal } from "../../kube/refusal.ts";
import { writeStatus } from "../../kube/status.ts";
import type { Store } from "../../runtime/store.ts";
import { planServer } from "../decide/objects.ts";
import { serverName, type WantedService, withdrawal } from "../decide/services.ts";
import { nextStatus } from "../decide/status.ts";

const RETRY_MS = 15_000;

export interface ConnectPorts extends Ports {
  connects: Store<Connect>;
  exposing(key: string): Found[];
}

/** kubeflow/spark-operator made the pod itself, under the name that ours needs. */
async function removeInheritedPod({ client }: Ports, { metadata }: Connect): Promise<void> {
  const path = podPath({ namespace: metadata.namespace, name: serverName(metadata.name) });
  const pod = await client.find<Pod>(path);
  if (pod && hasOwner(pod, metadata.uid)) await client.deleteIf(path, { uid: pod.metadata.uid });
}

async function withdraw({ client }: Ports, service: WantedService, ownerUid: string): Promise<void> {
  const path = resourcePath(SERVICE, service.metadata.namespace, service.metadata.name);
  const found = await client.find<{ metadata: ObjectMetadata; spec: unknown }>(path);
  const spec = found && hasOwner(found, ownerUid) && withdrawal(found.spec, service);
  if (spec) await client.patch(path, { metadata: { uid: found.metadata.uid }, spec });
}

interface Changes {
  isNew: boolean;
  app: Wanted | undefined;
  services: WantedService[];
  surplus: Found[];
}

/** Returns the first refusal. */
async function write(ports: Ports, connect: Connect, changes: Changes): Promise<string | undefined> {
  const { isNew, app, services, surplus } = changes;
  const owner = connect.metadata.uid;
  if (isNew) await removeInheritedPod(ports, connect);
  const refusals = [app && (await applyOwned(ports.client, app, owner))];
  for (const service of services) {
    await withdraw(ports, service, owner);
    refusals.push(await applyOwned(ports.client, service, owner));
  }
  for (const { namespace, name, uid } of surplus.map(({ metadata }) => metadata))
    await ports.client.deleteIf(resourcePath(SERVICE, namespace, name), { uid });
  return refusals.find(Boolean);
}

export async function reconcileConnect(key: string, ports: ConnectPorts): Promise<number | undefined> {
  const connect = ports.connects.get(key);
  if (connect === undefined || connect.metadata.deletionTimestamp) return undefined;
  const { name, namespace, uid, resourceVersion } = connect.metadata;
  const namesake = ports.applications.get(serverName(key));
  const app = namesake?.metadata.labels?.[LABEL.connectName] === name ? namesake : undefined;
  const found = ports.exposing(serverName(key)).filter((each) => hasOwner(each, uid));

  const wanted = planServer(connect, ports.settings);
  const isUpToDate = wanted.ok && isApplied(wanted.value.app, app);
  const named = ({ metadata }: Wanted): Found | undefined => found.find((each) => each.metadata.name === metadata.name);
  const services = wanted.ok ? wanted.value.services : [];
  const kept = services.map(named);
  const service = wanted.ok
    ? kept[0]
    : (found.find(({ metadata }) => metadata.name === connect.status?.server?.serviceName) ?? found[0]);
  const changes = {
    isNew: app === undefined,
    app: wanted.ok && !isUpToDate ? wanted.value.app : undefined,
    services: services.filter((each) => !isApplied(each, named(each))),
    surplus: found.filter((each) => !kept.includes(each) && !each.metadata.deletionTimestamp),
  };
  let obstacle = wanted.ok ? undefined : explainProblems(app ? "EditRefused" : "InvalidSpec", wanted.problems);
  if (isLeftAlone(connect, ports.settings)) obstacle = LEFT_ALONE;
  else if (wanted.ok && (changes.app || changes.services.length + changes.surplus.length > 0)) {
    // Writing from a stale spec would restart the server twice.
    const live = await ports.client.find<Connect>(resourcePath(CONNECT, namespace, name));
    if (live?.metadata.resourceVersion !== resourceVersion) return undefined;
    const refusal = await write(ports, connect, changes).catch(wordsOfRefusal);
    if (refusal) obstacle = diagnose("SubmissionRefused", maskSecretsOf(connect.spec, refusal));
  }

  const pods = ports.pods.group(serverName(key));
  const status = nextStatus(
    connect,
    { app, isUpToDate, pods, serviceName: service?.metadata.name, obstacle },
    Date.now(),
  );
  if (status && (await writeStatus(ports.client, CONNECT, connect, status))) {
    const { state, diagnosis } = status;
    ports.log.info({ namespace, connect: name, state, reason: diagnosis?.reason }, "status recorded");
    if (diagnosis && diagnosis.reason !== connect.status?.diagnosis?.reason)
      ports.recorder.record(
        { ...CONNECT, metadata: connect.metadata },
        { type: "Warning", reason: diagnosis.reason, message: diagnosis.message },
      );
  }
  return obstacle && obstacle !== LEFT_ALONE && wanted.ok ? Date.now() + RETRY_MS : undefined;
}
