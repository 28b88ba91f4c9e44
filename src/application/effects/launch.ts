// Creates an attempt's objects. Every write here is safe to repeat, from any point.
import type { Application } from "../../api/application.ts";
import { LABEL } from "../../api/names.ts";
import type { Attempt } from "../../api/status-schema.ts";
import { diagnose } from "../../diagnosis/reasons.ts";
import { maskSecretsOf } from "../../diagnosis/secret-references.ts";
import { blocked, explainApiError, explainProblems, type Obstacle } from "../../diagnosis/submission.ts";
import { describeProblem, type Problem, Refusal } from "../../input/problem.ts";
import type { ResolvedJob } from "../../job/resolve.ts";
import type { KubeClient, Query } from "../../kube/client.ts";
import { ApiError, hasStatus, isMissingObject, isTransient } from "../../kube/errors.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { hasOwner } from "../../kube/model/owned.ts";
import { pathOf, pluralOf, podPath } from "../../kube/model/paths.ts";
import { isDeleting } from "../../kube/model/pod-state.ts";
import { K8S } from "../../spark/conf/conf.ts";
import { isForeseen } from "../../spark/foreseen/foresee.ts";
import { executorLabelsOf, type Manifest, type Submission } from "../../spark/objects/objects.ts";
import { wasMadeFor } from "../decide/altered.ts";
import { idsOf } from "../decide/edits.ts";
import { resolveLatest } from "../decide/out-of-memory.ts";
import { belongsTo } from "../decide/own-pods.ts";
import { announce, type Ports } from "./ports.ts";
import { readFiles } from "./properties-files.ts";
import { actOnPod } from "./removal.ts";

// The executor's fields that the CRD lets through unchecked.
const UNCHECKED_FIELDS = [
  "template",
  "env",
  "envFrom",
  "volumeMounts",
  "initContainers",
  "sidecars",
  "affinity",
  "dnsConfig",
  "podSecurityContext",
  "securityContext",
  "lifecycle",
  "tolerations",
  "hostAliases",
] as const;

export type LaunchResult = { kind: "created"; pod: Pod; warnings?: Problem[] } | Obstacle;
function refused(problems: Problem[]): Obstacle {
  return { kind: "refused", diagnosis: explainProblems("InvalidSpec", problems) };
}

function validationOf({ dropsUnknownFields }: Submission): Query {
  return dropsUnknownFields ? { fieldValidation: "Ignore" } : {};
}

/** The driver would drop a misspelt field of its template without a word, so the API server reads it first. */
async function checkExecutorTemplate(client: KubeClient, submission: Submission): Promise<void> {
  const { executorTemplate, pod, job } = submission;
  if (executorTemplate === undefined || UNCHECKED_FIELDS.every((field) => job.spec.executor[field] === undefined))
    return;
  try {
    await client.create(pathOf("v1", "pods", pod.metadata.namespace), executorTemplate, {
      dryRun: "All",
      ...validationOf(submission),
    });
  } catch (error) {
    if (hasStatus(error, 400) && error.message.includes("cannot be handled as a Pod")) {
      const why = error.message.replace(/^.*? as a Pod: /, "");
      throw new Refusal("spec.executor", `gives a pod that Kubernetes cannot read: ${why}`);
    }
    // Any other complaint is of what Spark has yet to fill in, such as the pod's name.
    if (isTransient(error) || !(error instanceof ApiError)) throw error;
  }
}

function create<T>(client: KubeClient, manifest: Manifest, query?: Query): Promise<T | undefined> {
  const path = pathOf(manifest.apiVersion, pluralOf(manifest.kind), manifest.metadata.namespace);
  return client.create<T>(path, manifest, query).catch((error: unknown) => {
    // A conflict over a quota's counter created nothing, and a claim that is being deleted will not stay.
    const exists = hasStatus(error, 409) && error.reason === "AlreadyExists";
    if (exists && (manifest.kind === "Pod" || !error.message.includes("being deleted"))) return undefined;
    throw error;
  });
}

async function createObjects(
  ports: Ports,
  app: Application,
  attempt: Attempt,
  submission: Submission,
): Promise<LaunchResult> {
  const { client } = ports;
  // Policies add up, so beside another that selects the executors, ours could only open ports.
  const prerequisites = submission.prerequisites.filter(
    ({ kind }) => kind !== "NetworkPolicy" || !ports.isIsolated(app.metadata.namespace, executorLabelsOf(submission)),
  );
  // All of them end before a failure counts, so that none lands after the attempt's leftovers are deleted.
  const results = await Promise.allSettled(prerequisites.map((manifest) => create(client, manifest)));
  for (const [index, result] of results.entries()) {
    if (result.status === "fulfilled") continue;
    const { kind, apiVersion } = prerequisites[index] ?? {};
    if (kind !== "PodGroup" || !hasStatus(result.reason, 404) || isMissingObject(result.reason)) throw result.reason;
    const scheduler = submission.job.conf.get(`${K8S}.driver.scheduler.name`);
    const message = `The scheduler ${scheduler} needs PodGroups of ${apiVersion}, and this cluster has no such CRD`;
    return blocked("SchedulerMissing", message);
  }

  return createDriver(client, app, attempt, submission.pod, validationOf(submission));
}

/** Under another name it is no longer one of a kind, so each pass could make one more. */
async function abortRenamed(client: KubeClient, attempt: Attempt, pod: Pod): Promise<Obstacle> {
  await actOnPod(client, { verb: "abandon", pod });
  const message = `Driver pod ${attempt.podName} was renamed to ${pod.metadata.name} as it was created`;
  return { kind: "refused", diagnosis: diagnose("PodAltered", message) };
}

export async function createDriver(
  client: KubeClient,
  app: Application,
  attempt: Attempt,
  manifest: Manifest,
  query?: Query,
): Promise<LaunchResult> {
  const created = await create<Pod>(client, manifest, query);
  if (created && created.metadata.name !== attempt.podName) return abortRenamed(client, attempt, created);
  if (created) return { kind: "created", pod: created };
  const pod = await client.find<Pod>(podPath(manifest.metadata));
  if (pod && (wasMadeFor(pod, app, attempt) || (hasOwner(pod, app.metadata.uid) && belongsTo(pod, attempt))))
    return { kind: "created", pod };
  const isLeaving = pod === undefined || isDeleting(pod) || hasOwner(pod, app.metadata.uid);
  const whose = pod?.metadata.labels?.[LABEL.appName] ? "another application" : "someone else";
  return isLeaving
    ? blocked("AwaitingCleanup", `An earlier pod named ${attempt.podName} has yet to go`)
    : blocked("PodNameTaken", `A pod named ${attempt.podName} exists already, and belongs to ${whose}`);
}

async function submit(ports: Ports, app: Application, attempt: Attempt, job: ResolvedJob): Promise<LaunchResult> {
  if (!job.ok) return refused(job.findings);
  const { submission, findings: warnings } = job;
  await checkExecutorTemplate(ports.client, submission);
  const unguarded = await ports.guard(app, submission);
  if (unguarded) return explainApiError(unguarded, false);
  const result = await createObjects(ports, app, attempt, submission);
  if (result.kind !== "created") return result;
  for (const warning of warnings) {
    const reason = isForeseen(warning) ? "FailureForeseen" : "SettingNotApplied";
    announce(ports, app, { type: "Warning", reason, message: describeProblem(warning) });
  }
  return { kind: "created", pod: result.pod, warnings };
}

export async function launch(
  ports: Ports,
  app: Application,
  attempt: Attempt,
  job?: ResolvedJob,
): Promise<LaunchResult> {
  try {
    if (job) return await submit(ports, app, attempt, job);
    const files = await readFiles(ports.client, app);
    if (!Array.isArray(files)) return files;
    return await submit(ports, app, attempt, resolveLatest(app, { ...ports.settings, files }, idsOf(attempt)));
  } catch (error) {
    if (error instanceof Refusal) return refused([error.problem]);
    if (!(error instanceof ApiError) && !isTransient(error)) throw error;
    return explainApiError(maskSecretsOf(app.spec, error.message), isTransient(error) || hasStatus(error, 409));
  }
}
