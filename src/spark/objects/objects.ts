// Stage 5: the manifests, as the API server takes them.
import { createHash } from "node:crypto";
import { ANNOTATION, API_VERSION, KIND, LABEL } from "../../api/names.ts";
import { APPLICATION, controlledBy } from "../../api/resources.ts";
import { type Problem, Refusal } from "../../input/problem.ts";
import { type Fields, fieldsOf, valueAt } from "../../text/json.ts";
import { DERIVED, K8S } from "../conf/conf.ts";
import { writeProperties } from "../conf/properties.ts";
import { managerOf } from "../managers/index.ts";
import { type ConfiguredJob, isFollower, type Job } from "../model/job.ts";
import { attemptLabels } from "../model/labels.ts";
import { driverPodName, toLabelValue } from "../model/names.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { PROPERTIES_KEY, TEMPLATE_KEY } from "../pod/config-and-secrets.ts";
import { append, finishDraft } from "../pod/draft.ts";
import { followerFiles } from "../pod/follower.ts";
import type { Pods } from "../pod/pods.ts";
import { monitoringFiles } from "../properties/monitoring.ts";
import { buildNetworkPolicy, hasNetworkPolicy } from "./network-policy.ts";
import { buildService } from "./service.ts";

export interface Manifest {
  apiVersion: string;
  kind: "ConfigMap" | "Service" | "NetworkPolicy" | "PersistentVolumeClaim" | "PodGroup" | "Pod";
  metadata: { name: string; namespace: string };
}

export interface Submission {
  /** What the pod needs, and so must exist before it. */
  prerequisites: Manifest[];
  pod: Manifest;
  executorTemplate: object | undefined;
  job: ConfiguredJob;
  warnings: Problem[];
  /** The API server is to drop the fields of the pods that it does not know, rather than refuse them. */
  dropsUnknownFields?: boolean;
}

/** The key under which the attempt's ConfigMap keeps the pod, to make another from if it is lost or must stop the job. */
export const STORED_POD_KEY = "follower-pod.json";

export function hashStoredPod(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

const DRIVER_OPTIONS = "spark.driver.defaultJavaOptions";
const MAX_CONFIG_MAP_BYTES = 2 ** 20;
const MAX_WARNINGS = 20;

function checkSize(files: Record<string, string>): void {
  const bytes = Object.entries(files).reduce((sum, [name, text]) => sum + name.length + Buffer.byteLength(text), 0);
  if (bytes <= MAX_CONFIG_MAP_BYTES) return;
  const sizes = `take ${bytes} bytes, and a ConfigMap holds ${MAX_CONFIG_MAP_BYTES}`;
  throw new Refusal("spec", `the Spark properties and the executor template ${sizes}; move large values into files`);
}

function manifest(job: Job, kind: Manifest["kind"], name: string, body: Fields & { metadata: object }): Manifest {
  // Stopping a remote job needs its ConfigMap, which a deletion in the foreground would collect first. We delete it ourselves.
  const ownerReferences = kind === "ConfigMap" && isFollower(job) ? undefined : controlledBy(APPLICATION, job.app);
  const metadata = { name, namespace: job.app.namespace, ...body.metadata, ownerReferences };
  return { apiVersion: "v1", kind, ...body, metadata };
}

function toExecutorTemplate({ app }: Job, executor: PodDraft): object {
  const { metadata, spec } = finishDraft(executor);
  // Spark makes the driver their controller. This second owner is how Kueue, and we, know whose they are.
  const ownerReferences = [{ apiVersion: API_VERSION, kind: KIND, name: app.name, uid: app.uid }];
  return { apiVersion: "v1", kind: "Pod", metadata: { ...metadata, ownerReferences }, spec };
}

/** What a NetworkPolicy can select the executors by, apart from their ids. */
export function executorLabelsOf({ executorTemplate, job: { conf } }: Submission): Fields {
  return {
    ...fieldsOf(valueAt(executorTemplate, "metadata.labels")),
    ...Object.fromEntries(conf.under(`${K8S}.executor.label.`)),
    [LABEL.role]: "executor",
    [LABEL.sparkAppId]: conf.get("spark.app.id"),
    [LABEL.sparkAppName]: toLabelValue(conf.get("spark.app.name") ?? ""),
  };
}

/** The first of the pods that are made from a stored one. */
function toFirstFollower(pod: PodDraft, stored: string): PodDraft {
  const annotations = { ...pod.annotations, [ANNOTATION.storedPodHash]: hashStoredPod(stored) };
  const env = append(pod.main.env, [{ name: "FIRESTEEL_TASK", value: "submit" }]);
  return { ...pod, annotations, main: { ...pod.main, env } };
}

export function toObjects(job: ConfiguredJob, { driver, executor, claims, group }: Pods): Submission {
  const { names } = job;
  const conf = job.conf.copy();
  // They shaped the pod, and would only puzzle whoever reads the remote job's configuration.
  for (const [key] of managerOf(job.master) ? conf.under(`${K8S}.`) : []) conf.delete(`${K8S}.${key}`);
  if (driver.javaOption)
    conf.set(DRIVER_OPTIONS, `${driver.javaOption} ${conf.get(DRIVER_OPTIONS) ?? ""}`.trim(), DERIVED);
  const toPod = (pod: PodDraft): Manifest =>
    manifest(job, "Pod", driverPodName(job.app.name, job.spec), finishDraft(pod));
  const stored = isFollower(job) && JSON.stringify(toPod(driver));
  const executorTemplate = executor && toExecutorTemplate(job, executor);
  const data = {
    [PROPERTIES_KEY]: writeProperties(conf.under("")),
    ...(executorTemplate && { [TEMPLATE_KEY]: JSON.stringify(executorTemplate) }),
    ...monitoringFiles(job.spec),
    ...followerFiles(job),
    ...driver.files,
    ...executor?.files,
    ...(stored && { [STORED_POD_KEY]: stored }),
  };
  const binaryData = driver.binaryFiles;
  checkSize({ ...data, ...binaryData });

  const isFenced = executor !== undefined && hasNetworkPolicy(job, executor);
  const prerequisites = [
    manifest(job, "ConfigMap", names.configMap, {
      metadata: { labels: attemptLabels(job) },
      immutable: true,
      data,
      ...(binaryData && { binaryData }),
    }),
    ...(executor ? [manifest(job, "Service", names.service, buildService(job))] : []),
    ...(isFenced ? [manifest(job, "NetworkPolicy", names.networkPolicy, buildNetworkPolicy(job))] : []),
    ...(group ? [manifest(job, "PodGroup", names.podGroup, { ...group })] : []),
    ...claims.map(({ name, spec, ...metadata }) => manifest(job, "PersistentVolumeClaim", name, { metadata, spec })),
  ];
  const pod = toPod(stored ? toFirstFollower(driver, stored) : driver);
  const warnings = job.warnings.slice(0, MAX_WARNINGS);
  return { prerequisites, pod, executorTemplate, job: { ...job, conf }, warnings };
}
