// The driver's pod, as spark-submit's feature steps would build it, and then the fields that Spark does not know.
import { ANNOTATION, LABEL, RESULT_FINALIZER } from "../../api/names.ts";
import type { EnvVar } from "../../api/pod-schema.ts";
import { K8S } from "../conf/conf.ts";
import { envPrefix } from "../conf/fields.ts";
import { type ConfiguredJob, isConnectServer, type Job } from "../model/job.ts";
import { fillPlaceholders, LABEL_VALUE } from "../model/labels.ts";
import { toLabelValue } from "../model/names.ts";
import { imageOf, type PodDraft, pullPolicyOf } from "../model/pod-draft.ts";
import { hasHistory } from "../options/event-log.ts";
import { setArguments } from "./arguments.ts";
import { type Claim, readConfVolumes } from "./conf-volumes.ts";
import { mountConfiguration, mountSecrets, propertiesFileOf } from "./config-and-secrets.ts";
import { probeContext, restoreTemplate } from "./connect-server.ts";
import { addEnv, addPorts, append, startDraft, withResources } from "./draft.ts";
import { applyPodFields } from "./fields.ts";
import { harden, setPrivilegeEscalation } from "./hardening.ts";
import { addMonitoring } from "./monitoring.ts";
import { addWritableDirectories } from "./read-only-root.ts";
import { keepRoot } from "./root.ts";
import { addSecretProperties } from "./secret-properties.ts";
import { addStopMark } from "./stop-mark.ts";
import { addUploadStep } from "./upload.ts";
import { secretVariables } from "./variables.ts";
import { addOwnMounts, addScratchSpace, mount, resolveMounts } from "./volumes.ts";
import { addWatchdog } from "./watchdog.ts";
import { guardDriverFiles } from "./working-directory.ts";

function setMetadata(pod: PodDraft, job: Job): void {
  const { conf, spec } = job;
  const read = (kind: string): Record<string, string> =>
    Object.fromEntries(
      conf.under(`${K8S}.driver.${kind}.`).map(([name, value]) => [name, fillPlaceholders(value, job)]),
    );
  Object.assign(pod.annotations, read("annotation"));
  Object.assign(pod.labels, read("label"), {
    [LABEL.role]: "driver",
    [LABEL.sparkAppId]: job.names.sparkAppId,
    [LABEL.sparkAppName]: toLabelValue(conf.get("spark.app.name") ?? ""),
    ...(spec.sparkVersion && LABEL_VALUE.test(spec.sparkVersion) && { [LABEL.sparkVersion]: spec.sparkVersion }),
  });
  if (conf.boolean(`${K8S}.executor.deleteOnTermination`) === false) pod.annotations[ANNOTATION.keepExecutors] = "true";
  if (hasHistory(job)) pod.annotations[ANNOTATION.history] = "true";
  pod.finalizers.push(RESULT_FINALIZER);
}

function setPlacement({ spec }: PodDraft, job: Job): void {
  const { conf } = job;
  const selectors = [...conf.under(`${K8S}.node.selector.`), ...conf.under(`${K8S}.driver.node.selector.`)];
  if (selectors.length > 0) spec.nodeSelector = { ...spec.nodeSelector, ...Object.fromEntries(selectors) };
  spec["restartPolicy"] = "Never";
  spec["schedulerName"] =
    conf.get(`${K8S}.driver.scheduler.name`) ?? conf.get(`${K8S}.scheduler.name`) ?? spec["schedulerName"];
  const pullSecrets = conf.list(`${K8S}.container.image.pullSecrets`).map((name) => ({ name }));
  spec.imagePullSecrets = append(spec.imagePullSecrets, pullSecrets);
  spec.serviceAccountName =
    conf.get(`${K8S}.authenticate.driver.serviceAccountName`) ?? (spec.serviceAccountName || spec.serviceAccount);
  delete spec.serviceAccount;
  if (job.master.kind !== "kubernetes") spec["automountServiceAccountToken"] ??= false;
}

function setContainer(pod: PodDraft, job: ConfiguredJob): void {
  const { main } = pod;
  main.image = imageOf(job, "driver");
  main["imagePullPolicy"] = pullPolicyOf(job);
  main["terminationMessagePolicy"] ??= "FallbackToLogsOnError";
  addPorts(pod, job.ports);
  main.resources = withResources(main, job.resources.driver);
}

function environment(job: Job): EnvVar[] {
  const { conf } = job;
  const python = conf.get("spark.pyspark.python");
  const interpreters = {
    PYSPARK_PYTHON: python,
    PYSPARK_DRIVER_PYTHON: conf.get("spark.pyspark.driver.python") ?? python,
  };
  return [
    ...(job.proxyUser ? [{ name: "SPARK_USER", value: job.proxyUser }] : []),
    { name: "SPARK_APPLICATION_ID", value: job.names.sparkAppId },
    ...conf.under(envPrefix("driver")).map(([name, value]) => ({ name, value })),
    { name: "SPARK_DRIVER_BIND_ADDRESS", valueFrom: { fieldRef: { apiVersion: "v1", fieldPath: "status.podIP" } } },
    ...secretVariables(job, "driver"),
    ...Object.entries(interpreters).flatMap(([name, value]) =>
      value && job.language === "python" ? [{ name, value }] : [],
    ),
  ];
}

export function buildDriver(job: ConfiguredJob): { driver: PodDraft; claims: Claim[] } {
  const pod = startDraft(job, "driver");
  setPlacement(pod, job);
  setContainer(pod, job);
  addMonitoring(pod, job);
  setMetadata(pod, job);
  addEnv(pod, ...environment(job));
  mountSecrets(pod, job);
  mountConfiguration(pod, job);

  addOwnMounts(pod, job);
  const confVolumes = readConfVolumes(job, "driver");
  for (const { volume, where } of confVolumes) mount(pod, volume, where);
  addScratchSpace(pod, job);

  applyPodFields(pod, job);
  if (isConnectServer(job)) restoreTemplate(pod, job);
  if (isConnectServer(job)) probeContext(pod, job);
  setArguments(pod, job);
  resolveMounts(pod, job);
  harden(pod, job);
  setPrivilegeEscalation(pod, job);
  guardDriverFiles(pod, job);
  addWatchdog(pod, job);
  addWritableDirectories(pod, job);
  keepRoot(pod, job);
  addSecretProperties(pod, job, propertiesFileOf(job));
  addUploadStep(pod, job);
  addStopMark(pod, job);
  return { driver: pod, claims: confVolumes.flatMap(({ claim }) => claim ?? []) };
}
