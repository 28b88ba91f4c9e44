// Looks for what the operator's settings make every job need. Where they need nothing, `firesteel check` has no line.
import type { Application } from "../../api/application.ts";
import type { KubeClient } from "../../kube/client.ts";
import { hasStatus, unless } from "../../kube/errors.ts";
import { listWhere } from "../../kube/list.ts";
import { applicationPath, pathOf } from "../../kube/model/paths.ts";
import { podGroupVersion } from "../../spark/scheduling/scheduler.ts";
import { fieldsOf, textOf, valueAt } from "../../text/json.ts";
import { defaultJobNeeds, type JobSetting } from "../decide/default-job.ts";
import type { Finding } from "../../input/problem.ts";
import {
  checkDefaults,
  checkScheduler,
  checkUnseenDefaults,
  type Lack,
  type Need,
  waitsForAnObject,
} from "../decide/check-needs.ts";
import type { Deployment } from "../decide/model.ts";
import { flagOf } from "../decide/operators.ts";

const PLURALS = { claim: "persistentvolumeclaims", Secret: "secrets", ConfigMap: "configmaps" };

/** Such a claim is bound only once a pod uses it. A class that we may not read might be one. */
async function awaitsFirstPod(client: KubeClient, claim: unknown): Promise<boolean> {
  const name = textOf(valueAt(claim, "spec.storageClassName"));
  if (!name) return false;
  try {
    const found = await client.get(pathOf("storage.k8s.io/v1", "storageclasses", undefined, name));
    return valueAt(found, "volumeBindingMode") === "WaitForFirstConsumer";
  } catch (error) {
    if (!hasStatus(error, 403, 404)) throw error;
    return hasStatus(error, 403);
  }
}

async function lackOf(client: KubeClient, need: Need, found: unknown): Promise<Lack[]> {
  if (need.kind !== "claim") {
    const has = (key: string): boolean =>
      ["data", "binaryData"].some((field) => Object.hasOwn(fieldsOf(valueAt(found, field)), key));
    const keys = need.keys.filter((key) => !has(key));
    return keys.length > 0 ? [{ need, state: "incomplete", keys }] : [];
  }
  const phase = valueAt(found, "status.phase");
  if (phase === "Lost" || valueAt(found, "metadata.deletionTimestamp")) return [{ need, state: "unusable" }];
  return phase === "Bound" || (await awaitsFirstPod(client, found)) ? [] : [{ need, state: "unbound" }];
}

export async function findLacks(client: KubeClient, namespace: string, needs: Need[]): Promise<Lack[]> {
  const find = async (need: Need): Promise<Lack[]> => {
    try {
      return await lackOf(client, need, await client.get(pathOf("v1", PLURALS[need.kind], namespace, need.name)));
    } catch (error) {
      if (!hasStatus(error, 403, 404)) throw error;
      return [{ need, state: hasStatus(error, 404) ? "missing" : "unseen" }];
    }
  };
  return (await Promise.all(needs.map(find))).flat();
}

export async function gatherDefaults(client: KubeClient, setting: JobSetting): Promise<Finding[]> {
  const [needs, { namespace }] = [defaultJobNeeds(setting), setting];
  if (needs.length === 0) return [];
  return [{ path: "Defaults", ...checkDefaults(needs, await findLacks(client, namespace, needs), namespace) }];
}

export async function gatherUnseenDefaults(client: KubeClient, namespace: string): Promise<Finding[]> {
  const waiting = await unless(
    [403, 404],
    listWhere<Application>(client, applicationPath(namespace), {}, waitsForAnObject),
  );
  return [{ path: "Defaults", ...checkUnseenDefaults(waiting ?? []) }];
}

export async function gatherScheduler(client: KubeClient, operator: Deployment | undefined): Promise<Finding[]> {
  const isOn = operator && flagOf(operator, "--enable-batch-scheduler") !== "false";
  const scheduler = (isOn && flagOf(operator, "--default-batch-scheduler")) || undefined;
  const groups = podGroupVersion(scheduler);
  if (scheduler === undefined || groups === undefined) return [];
  const served = await client.find<{ resources: { name: string }[] }>(`/apis/${groups}`);
  const isServed = served?.resources.some(({ name }) => name === "podgroups") ?? false;
  return [{ path: "Scheduler", ...checkScheduler(scheduler, groups, isServed) }];
}
