// The later pods of a remote attempt. They are made from the stored first one, because the spec may have changed since.
import type { Application } from "../../api/application.ts";
import { LABEL } from "../../api/names.ts";
import type { PodSpec } from "../../api/pod-schema.ts";
import { APPLICATION, controlledBy } from "../../api/resources.ts";
import type { Attempt } from "../../api/status-schema.ts";
import { quoteOutput } from "../../diagnosis/quote.ts";
import { blocked, explainApiError } from "../../diagnosis/submission.ts";
import { explainWait } from "../../diagnosis/waiting.ts";
import type { KubeClient } from "../../kube/client.ts";
import { ApiError, unless } from "../../kube/errors.ts";
import type { ConfigMap, ObjectMetadata, Pod } from "../../kube/model/objects.ts";
import { pathOf, podPath } from "../../kube/model/paths.ts";
import { hasEnded, hasStarted } from "../../kube/model/pod-state.ts";
import { attemptNames } from "../../spark/model/names.ts";
import { hashStoredPod, STORED_POD_KEY } from "../../spark/objects/objects.ts";
import { withoutWaitForFiles } from "../../spark/pod/upload.ts";
import type { Stopping } from "../decide/facts.ts";
import { lastReportOf, reportInLog } from "../decide/remote-report.ts";
import { readEvents, readLog, readSecrets } from "./evidence.ts";
import { createDriver, type LaunchResult } from "./launch.ts";
import type { Ports } from "./ports.ts";

interface StoredPod {
  apiVersion: "v1";
  kind: "Pod";
  metadata: ObjectMetadata;
  spec: PodSpec;
}

const NO_STORED_POD = "the attempt's ConfigMap has been deleted or replaced";
// The stored pod still has the unknown fields that the API server dropped from the first.
const AS_THE_FIRST = { fieldValidation: "Ignore" };

async function podFor(
  client: KubeClient,
  { metadata }: Application,
  attempt: Attempt,
  task: string,
): Promise<{ pod: StoredPod; owner: object } | undefined> {
  const { configMap: name } = attemptNames(metadata.name, attempt.submissionID);
  const path = pathOf("v1", "configmaps", metadata.namespace, name);
  const configMap = await client.find<ConfigMap>(path);
  const text = configMap?.data?.[STORED_POD_KEY];
  // Otherwise the right to write a ConfigMap would be the right to have us create any pod.
  if (configMap === undefined || text === undefined || hashStoredPod(text) !== attempt.remote?.storedPodHash)
    return undefined;
  const pod: StoredPod = JSON.parse(text);
  // After a restore, the application is another object than the one that the pod was stored for.
  pod.metadata = Object.assign(pod.metadata, {
    namespace: metadata.namespace,
    ownerReferences: controlledBy(APPLICATION, metadata),
  });
  const id = attempt.remote.id;
  if (task !== "submit") pod.spec = withoutWaitForFiles(pod.spec);
  pod.spec.containers?.[0]?.env?.push(
    { name: "FIRESTEEL_TASK", value: task },
    ...(id ? [{ name: "FIRESTEEL_ID", value: id }] : []),
  );
  return { pod, owner: { apiVersion: "v1", kind: "ConfigMap", name, uid: configMap.metadata.uid } };
}

export async function reattach(
  { client }: Ports,
  app: Application,
  attempt: Attempt,
  task: string,
): Promise<LaunchResult> {
  const stored = await podFor(client, app, attempt, task);
  if (stored === undefined) return blocked("FollowerLost", `No pod can follow the job: ${NO_STORED_POD}`);
  try {
    return await createDriver(client, app, attempt, stored.pod, AS_THE_FIRST);
  } catch (error) {
    if (error instanceof ApiError) return explainApiError(error.message, false);
    throw error;
  }
}

async function createStopper(
  client: KubeClient,
  app: Application,
  attempt: Attempt,
  name: string,
): Promise<string | undefined> {
  const stored = await podFor(client, app, attempt, "stop");
  if (stored === undefined) return NO_STORED_POD;
  const { pod, owner } = stored;
  // Not the application's: a deletion in the foreground would collect it before it had run.
  const metadata = {
    ...pod.metadata,
    name,
    labels: { ...pod.metadata.labels, [LABEL.role]: "stopper" },
    finalizers: [],
    ownerReferences: [owner],
  };
  try {
    await unless([409], client.create(pathOf("v1", "pods", metadata.namespace), { ...pod, metadata }, AS_THE_FIRST));
    return undefined;
  } catch (error) {
    if (error instanceof ApiError) return error.message;
    throw error;
  }
}

/** Starts the pod that stops the job, or looks how far it has come. */
export async function stopRemoteJob(ports: Ports, app: Application, attempt: Attempt): Promise<Stopping> {
  const { client } = ports;
  const where = { ...app.metadata, name: `${attemptNames(app.metadata.name, attempt.submissionID).prefix}-stop` };
  const pod = await client.find<Pod>(podPath(where));
  if (pod === undefined) return { kind: "stopping", hindrance: await createStopper(client, app, attempt, where.name) };
  if (!hasStarted(pod) && !hasEnded(pod))
    return { kind: "stopping", hindrance: explainWait(pod, await readEvents(client, pod), Date.now())?.message };

  const report = hasEnded(pod) ? lastReportOf(pod) : reportInLog(await readLog(ports, pod));
  if (report?.result === "Stopped") return { kind: "stopped" };
  if (report?.result === "Succeeded") return { kind: "stopped", hadSucceeded: true };
  if (hasEnded(pod) && report?.result === undefined) {
    await client.deleteIf(podPath(where), { uid: pod.metadata.uid });
    return { kind: "stopping", hindrance: `pod ${where.name} ended before it could stop it` };
  }
  const words = report?.result ? report.message : report?.trouble;
  return { kind: "stopping", hindrance: words && quoteOutput(words, await readSecrets(ports, app)) };
}
