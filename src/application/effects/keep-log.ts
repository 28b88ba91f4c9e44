// Puts the end of a log into a Secret. A ConfigMap owns it, so that the operator needs no right on Secrets but create.
import { gzipSync } from "node:zlib";
import type { Application } from "../../api/application.ts";
import { ANNOTATION, LABEL } from "../../api/names.ts";
import { APPLICATION, controlledBy } from "../../api/resources.ts";
import type { Attempt } from "../../api/status-schema.ts";
import type { KubeClient } from "../../kube/client.ts";
import { hasStatus } from "../../kube/errors.ts";
import type { ConfigMap } from "../../kube/model/objects.ts";
import { pathOf } from "../../kube/model/paths.ts";
import { isDriver } from "../../kube/model/pod-state.ts";
import { attemptLabels } from "../../spark/model/labels.ts";
import { messageOf } from "../../text/error-message.ts";
import type { Step } from "../decide/facts.ts";
import { endToKeep, KEPT_LOG_KEY, keptLogName, logHolderName } from "../view/kept-logs.ts";
import { announce, type Ports } from "./ports.ts";

type KeepLog = Extract<Step, { kind: "keepLog" }>;

/** Undefined if a later attempt has its place, which only a pass on stale facts can meet. */
async function claimHolder(client: KubeClient, app: Application, attempt: Attempt): Promise<ConfigMap | undefined> {
  const [path, name] = [
    pathOf("v1", "configmaps", app.metadata.namespace),
    logHolderName(app.metadata, attempt.number),
  ];
  const found = await client.find<ConfigMap>(`${path}/${name}`);
  const heldNumber = Number(found?.data?.attempt);
  if (heldNumber >= attempt.number) return heldNumber === attempt.number ? found : undefined;
  if (found?.metadata.labels?.[LABEL.appName] === app.metadata.name)
    await client.deleteIf(`${path}/${name}`, { uid: found.metadata.uid });
  const labels = attemptLabels({ app: app.metadata, submissionId: attempt.submissionID });
  return client.create<ConfigMap>(path, {
    metadata: { name, labels, ownerReferences: controlledBy(APPLICATION, app.metadata) },
    data: { attempt: String(attempt.number) },
  });
}

async function store(client: KubeClient, app: Application, { attempt, pod, log }: KeepLog): Promise<void> {
  const holder = (await claimHolder(client, app, attempt))?.metadata;
  if (holder === undefined) return;
  await client.create(pathOf("v1", "secrets", app.metadata.namespace), {
    metadata: {
      name: keptLogName(app.metadata, attempt.number, isDriver(pod) ? "driver" : "executor"),
      labels: holder.labels,
      annotations: { [ANNOTATION.logOf]: pod.metadata.name },
      ownerReferences: [{ apiVersion: "v1", kind: "ConfigMap", name: holder.name, uid: holder.uid }],
    },
    type: "firesteel.dev/log",
    immutable: true,
    data: { [KEPT_LOG_KEY]: gzipSync(endToKeep(log)).toString("base64") },
  });
}

/** A log that cannot be kept holds up no verdict. */
export async function keepLog(ports: Ports, app: Application, step: KeepLog): Promise<void> {
  // The second try finds a holder whose creation was not answered, and outlasts a conflict over a quota's counter.
  const attempt = (): Promise<void> => store(ports.client, app, step);
  try {
    await attempt().catch((error: unknown) => (hasStatus(error, 409) ? attempt() : Promise.reject(error)));
  } catch (error) {
    if (hasStatus(error, 409) && error.reason === "AlreadyExists") return;
    const message = `The log of ${step.pod.metadata.name} will go with its pod: ${messageOf(error)}`;
    announce(ports, app, { type: "Warning", reason: "LogNotKept", message });
  }
}
