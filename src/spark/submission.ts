// spark-submit as a pure function: a request in, Kubernetes objects out.
import { ANNOTATION, MAX_NAME_LENGTH, nameRule } from "../api/names.ts";
import { APPLICATION, controlledBy } from "../api/resources.ts";
import { type Parsed, type Problem, Refusal } from "../input/problem.ts";
import { isSet } from "../text/json.ts";
import { DERIVED, K8S } from "./conf/conf.ts";
import { writeProperties } from "./conf/properties.ts";
import { managerOf } from "./managers/index.ts";
import { isFollower, type Job, type SubmitOptions, type SubmitRequest } from "./model/job.ts";
import { attemptNames, driverPodName, POD_NAME_KEY } from "./model/names.ts";
import { settleUiPath } from "./model/ui-address.ts";
import { resolveOptions } from "./options/options.ts";
import { addEnv, finishDraft, type PodDraft } from "./pod/draft.ts";
import { buildDriverPod, PROPERTIES_KEY } from "./pod/driver.ts";
import { draftExecutor, TEMPLATE_KEY, toExecutorTemplate } from "./pod/executor.ts";
import { settleSecretProperties } from "./pod/secret-properties.ts";
import { attemptLabels } from "./properties/labels.ts";
import { buildService, settleDriverAddress } from "./properties/network.ts";
import { dropKubernetesProperties, hashStoredPod, settleRemoteJob, STORED_POD_KEY } from "./properties/remote-job.ts";
import { chooseScheduler, formGang } from "./scheduling/gang.ts";
import { checkJob } from "./validate/checks.ts";
import { findIdleFields, findProblems } from "./validate/spec.ts";

export interface Manifest {
  apiVersion: string;
  kind: "ConfigMap" | "Service" | "PersistentVolumeClaim" | "PodGroup" | "Pod";
  metadata: { name: string; namespace: string };
}

export interface Submission {
  /** What the pod needs, and so must exist before it. */
  prerequisites: Manifest[];
  pod: Manifest;
  executorTemplate: object | undefined;
  options: SubmitOptions;
  /** Settings that are accepted, but do not do what their author may think. */
  warnings: Problem[];
}

/** Stands for the ids that only a real submission has. */
export const NO_ID = "00000000-0000-0000-0000-000000000000";

const MAX_CONFIG_MAP_BYTES = 2 ** 20;
const MAX_WARNINGS = 20;
const IN_CLUSTER_API = "https://kubernetes.default.svc";

/** The properties that spark-submit adds unasked. Without them executors are undersized, unowned or lack the jar. */
function setHiddenProperties(job: Job): void {
  const { conf, master, spec } = job;
  const isClusterMode = master.kind !== "local" && job.mode === "cluster";
  const url = master.kind === "kubernetes" ? `k8s://${conf.get(`${K8S}.driver.master`) ?? IN_CLUSTER_API}` : master.url;
  for (const [key, field, used] of [
    ["spark.master", "master", url],
    ["spark.submit.deployMode", "mode", job.mode],
  ] as const) {
    if ((conf.get(key) ?? used) !== used)
      job.warnings.push({ path: conf.originOf(key), message: `has no effect: spec.${field} decides` });
  }
  conf.set("spark.master", url, spec.master ? "spec.master" : DERIVED);
  conf.set("spark.submit.deployMode", isClusterMode ? "cluster" : "client", "spec.mode");
  if (master.kind !== "kubernetes") return;

  conf.set("spark.app.id", job.names.sparkAppId, DERIVED);
  conf.set("spark.app.submitTime", job.submitTimeMs, DERIVED);
  conf.set(`${K8S}.namespace`, job.app.namespace, "metadata.namespace");
  conf.set(`${K8S}.resource.type`, job.language, DERIVED);
  conf.set(`${K8S}.submitInDriver`, isClusterMode, DERIVED);
  conf.setDefault(POD_NAME_KEY, driverPodName(job.app.name, spec));
  if (isClusterMode && job.language === "java" && job.mainFile !== "spark-internal") {
    conf.rewrite("spark.jars", [...conf.list("spark.jars"), job.mainFile].join(","));
  }
}

function checkSize(files: Record<string, string>): void {
  const bytes = Object.entries(files).reduce((sum, [name, text]) => sum + name.length + Buffer.byteLength(text), 0);
  if (bytes <= MAX_CONFIG_MAP_BYTES) return;
  const sizes = `take ${bytes} bytes, and a ConfigMap holds ${MAX_CONFIG_MAP_BYTES}`;
  throw new Refusal("spec", `the Spark properties and the executor template ${sizes}; move large values into files`);
}

function manifest(
  job: Job,
  kind: Manifest["kind"],
  name: string,
  body: { metadata: object; [field: string]: unknown },
): Manifest {
  const { app } = job;
  // Stopping a remote job needs its ConfigMap, which a deletion in the foreground would collect first. We delete it ourselves.
  const ownerReferences = kind === "ConfigMap" && isFollower(job) ? undefined : controlledBy(APPLICATION, app);
  const metadata = { name, namespace: app.namespace, ...body.metadata, ownerReferences };
  return { apiVersion: "v1", kind, ...body, metadata };
}

function finishDriver(job: Job, pod: PodDraft): Manifest {
  const finish = (): Manifest => manifest(job, "Pod", driverPodName(job.app.name, job.spec), finishDraft(pod));
  if (!isFollower(job)) return finish();
  const stored = JSON.stringify(finish());
  job.configFiles[STORED_POD_KEY] = stored;
  pod.annotations[ANNOTATION.storedPodHash] = hashStoredPod(stored);
  addEnv(pod, { name: "FIRESTEEL_TASK", value: "submit" });
  return finish();
}

function assemble(request: SubmitRequest): Submission {
  const { app, spec } = request;
  const warnings = findIdleFields(spec);
  const options = resolveOptions(request, warnings);
  const job: Job = {
    ...request,
    ...options,
    names: attemptNames(app.name, request.submissionId),
    configFiles: {},
    warnings,
  };
  checkJob(job);
  settleSecretProperties(job);
  setHiddenProperties(job);
  settleUiPath(job);
  const scheduler = chooseScheduler(job);

  const hasExecutors = job.master.kind === "kubernetes";
  const manager = managerOf(job.master);
  if (manager) settleRemoteJob(job, manager);
  if (job.master.kind === "local" && isSet(spec.executor)) {
    warnings.push({ path: "spec.executor", message: "has no effect: under a local master, tasks run in the driver" });
  }
  const ports = settleDriverAddress(job);
  const { pod, claims } = buildDriverPod(job, ports);
  const executor = hasExecutors ? draftExecutor(job) : undefined;
  const group = scheduler && formGang(job, scheduler, executor ? [pod, executor.sized] : [pod]);
  const executorTemplate = executor && toExecutorTemplate(job, executor.pod);
  if (manager) dropKubernetesProperties(job);
  const driver = finishDriver(job, pod);
  const data = {
    [PROPERTIES_KEY]: writeProperties(job.conf.under("")),
    ...(executorTemplate && { [TEMPLATE_KEY]: JSON.stringify(executorTemplate) }),
    ...job.configFiles,
  };
  checkSize(data);

  const prerequisites = [
    manifest(job, "ConfigMap", job.names.configMap, {
      metadata: { labels: attemptLabels(job) },
      immutable: true,
      data,
    }),
    ...(hasExecutors ? [manifest(job, "Service", job.names.service, buildService(job, ports))] : []),
    ...(group ? [manifest(job, "PodGroup", job.names.podGroup, { ...group })] : []),
    ...claims.map(({ name, spec: claim, ...metadata }) =>
      manifest(job, "PersistentVolumeClaim", name, { metadata, spec: claim }),
    ),
  ];
  return { prerequisites, pod: driver, executorTemplate, options, warnings: warnings.slice(0, MAX_WARNINGS) };
}

export function buildSubmission(request: SubmitRequest): Parsed<Submission> {
  const problems = findProblems(request.spec);
  if (request.app.name.length > MAX_NAME_LENGTH) problems.push({ path: "metadata.name", message: nameRule() });
  if (problems.length > 0) return { ok: false, problems };
  try {
    return { ok: true, value: assemble(request) };
  } catch (error) {
    if (error instanceof Refusal) return { ok: false, problems: [error.problem] };
    throw error;
  }
}
