// Which pods are an application's, and which of those its latest attempt's.
import type { Application } from "../../api/application.ts";
import { LABEL } from "../../api/names.ts";
import type { Attempt } from "../../api/status-schema.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { hasOwner, isOwnerless, isRestored } from "../../kube/model/owned.ts";
import { isDriver } from "../../kube/model/pod-state.ts";
import { type Alteration, findAlteration } from "./altered.ts";

export interface OwnPods {
  /** With the labels that we gave it, whatever became of them. */
  driver: Pod | undefined;
  alteration: Alteration | undefined;
  executors: Pod[];
  /** The application's pods from other attempts. */
  stalePods: Pod[];
}

export function belongsTo(pod: Pod, attempt: Attempt | undefined): boolean {
  if (attempt === undefined) return false;
  const { labels, uid } = pod.metadata;
  // A webhook may have taken the label off.
  const isTied = attempt.podUID !== undefined && (uid === attempt.podUID || hasOwner(pod, attempt.podUID));
  return isTied || labels?.[LABEL.submissionId] === attempt.submissionID;
}

/** Labels alone never make a pod ours: anyone can copy them. But a restore leaves a pod nothing else. */
export function isOwnPod(pod: Pod, { metadata }: Application): boolean {
  const isLeftByRestore = isRestored(pod) && isOwnerless(pod) && pod.metadata.labels?.[LABEL.appName] === metadata.name;
  return hasOwner(pod, metadata.uid) || isLeftByRestore;
}

/** `driverUid` is of a pod that this pass has found to be the attempt's. */
export function sortPods(app: Application, attempt: Attempt | undefined, pods: Pod[], driverUid?: string): OwnPods {
  const found = pods.find(
    (pod) =>
      pod.metadata.name === attempt?.podName &&
      ([attempt.podUID, driverUid].includes(pod.metadata.uid) ||
        (isDriver(pod) && belongsTo(pod, attempt) && isOwnPod(pod, app))),
  );
  const alteration = found && attempt && findAlteration(found, app, attempt);
  const driver =
    found && alteration
      ? { ...found, metadata: { ...found.metadata, labels: { ...found.metadata.labels, ...alteration.labels } } }
      : found;

  const others = pods.filter((pod) => pod !== found);
  const drivers = [...(found ? [found] : []), ...others.filter((pod) => isDriver(pod) && isOwnPod(pod, app))];
  const own = others.filter(
    (pod) => isOwnPod(pod, app) || (!isDriver(pod) && drivers.some(({ metadata }) => hasOwner(pod, metadata.uid))),
  );
  // A restored executor knows the secret of a driver that is gone.
  const isExecutor = (pod: Pod): boolean =>
    !isDriver(pod) &&
    !isOwnerless(pod) &&
    pod.metadata.name !== attempt?.podName &&
    (belongsTo(pod, attempt) || hasOwner(pod, found?.metadata.uid ?? ""));
  return { driver, alteration, executors: own.filter(isExecutor), stalePods: own.filter((pod) => !isExecutor(pod)) };
}
