// The driver's pod, as spark-submit's feature steps would build it, and then the fields that Spark does not know.
import { ANNOTATION, LABEL, RESULT_FINALIZER, SHELLS } from "../../api/names.ts";
import type { EnvVar } from "../../api/pod-schema.ts";
import { Refusal } from "../../input/problem.ts";
import { DERIVED, K8S } from "../conf/conf.ts";
import { managerOf } from "../managers/index.ts";
import { isFollower, type Job } from "../model/job.ts";
import { toLabelValue, volumeNameFor } from "../model/names.ts";
import { envPrefix, KEYTAB_DIR } from "../options/field-properties.ts";
import { fillPlaceholders, LABEL_VALUE, settleLabels } from "../properties/labels.ts";
import { addMonitoring } from "../properties/monitoring.ts";
import type { DriverPort } from "../properties/network.ts";
import { makeFollower } from "../properties/remote-job.ts";
import { settleResources } from "../properties/resources.ts";
import { addScratchSpace, type Claim, moveScratchClaimsToConf, readConfVolumes } from "./conf-volumes.ts";
import {
  addEnv,
  addVolume,
  append,
  configFilesVolume,
  escapeExpansion,
  imageOf,
  mount,
  type PodDraft,
  startDraft,
} from "./draft.ts";
import { TEMPLATE_DIR, TEMPLATE_FILE, TEMPLATE_KEY } from "./executor.ts";
import { applyPodFields, resolveMounts, SPARK_CONFIG_MAP_DIR } from "./fields.ts";
import { harden, setPrivilegeEscalation } from "./hardening.ts";
import { addSecretProperties, MERGED_PROPERTIES_FILE } from "./secret-properties.ts";
import { makeSession } from "./session.ts";
import { addUploadStep } from "./upload.ts";

const CONF_DIR = "/opt/spark/conf";
export const PROPERTIES_KEY = "spark.properties";
const PROPERTIES_FILE = `${CONF_DIR}/${PROPERTIES_KEY}`;

const RUNNERS = { python: "org.apache.spark.deploy.PythonRunner", r: "org.apache.spark.deploy.RRunner" };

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

function setContainer({ main }: PodDraft, job: Job, ports: DriverPort[]): void {
  const { requests, limits } = isFollower(job) ? { requests: {}, limits: {} } : settleResources(job, "driver");
  main.image = imageOf(job, "driver");
  main["imagePullPolicy"] = job.conf.get(`${K8S}.container.image.pullPolicy`) ?? "IfNotPresent";
  main["terminationMessagePolicy"] ??= "FallbackToLogsOnError";
  main.ports = append(
    main.ports,
    ports.map(({ name, port }) => ({ name, containerPort: port, protocol: "TCP" })),
  );
  main.resources = {
    ...main.resources,
    requests: { ...main.resources?.requests, ...requests },
    limits: { ...main.resources?.limits, ...limits },
  };
}

function setArguments(pod: PodDraft, job: Job): void {
  const manager = managerOf(job.master);
  const propertiesFile = job.spec.sparkConfFrom?.length ? MERGED_PROPERTIES_FILE : PROPERTIES_FILE;
  const mainClass = job.language === "java" ? job.mainClass : manager ? undefined : RUNNERS[job.language];
  const options = [...(job.proxyUser ? ["--proxy-user", job.proxyUser] : []), "--properties-file", propertiesFile];
  const submitArguments = [
    ...options,
    ...(mainClass ? ["--class", mainClass] : []),
    // Spark cannot read a jar's Main-Class through the local: scheme.
    job.language === "java" && !mainClass ? job.mainFile.replace(/^local:/, "file:") : job.mainFile,
    ...job.arguments,
  ];
  if (manager && isFollower(job)) {
    pod.main.args = makeFollower(pod, job, manager, propertiesFile, submitArguments).map(escapeExpansion);
    return;
  }
  // Executors outside the cluster cannot resolve its names, but can often reach its pods.
  const address =
    manager && !job.conf.has("spark.driver.host") ? ["--conf", "spark.driver.host=$(SPARK_DRIVER_BIND_ADDRESS)"] : [];
  const shell = SHELLS.get(job.mainFile);
  if (shell) return makeSession(pod, job, shell, [...address, ...[...options, ...job.arguments].map(escapeExpansion)]);
  // The image's entrypoint hands these to spark-submit, in client mode: that is how every driver starts.
  pod.main.args = ["driver", ...address, ...submitArguments.map(escapeExpansion)];
}

function environment(job: Job): EnvVar[] {
  const { conf } = job;
  const fromSecrets = conf.under(`${K8S}.driver.secretKeyRef.`).map(([variable, reference]) => {
    const [name, key, ...rest] = reference.split(":");
    if (!name || !key || rest.length > 0)
      throw conf.refusal(`${K8S}.driver.secretKeyRef.${variable}`, "must be <Secret>:<key>");
    return { name: variable, valueFrom: { secretKeyRef: { name, key } } };
  });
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
    ...fromSecrets,
    ...Object.entries(interpreters).flatMap(([name, value]) =>
      value && job.language === "python" ? [{ name, value }] : [],
    ),
  ];
}

function mountSecrets(pod: PodDraft, { conf, spec }: Job): void {
  for (const [secretName, mountPath] of conf.under(`${K8S}.driver.secrets.`)) {
    mount(pod, { name: volumeNameFor(secretName, "volume"), secret: { secretName } }, { mountPath });
  }
  const keytab = spec.kerberos?.keytabSecret;
  if (keytab) {
    const secret = { secretName: keytab.name, items: [{ key: keytab.key, path: keytab.key }] };
    return mount(pod, { name: "kerberos-keytab", secret }, { mountPath: KEYTAB_DIR });
  }
  const stem = `${K8S}.kerberos.tokenSecret`;
  const [secretName, itemKey] = [conf.get(`${stem}.name`), conf.get(`${stem}.itemKey`)];
  if (secretName === undefined && itemKey === undefined) return;
  if (secretName === undefined || itemKey === undefined) {
    throw new Refusal(
      conf.originOf(`${stem}.${secretName ? "name" : "itemKey"}`),
      `needs both ${stem}.name and .itemKey`,
    );
  }
  const mountPath = "/mnt/secrets/hadoop-credentials";
  mount(pod, { name: "hadoop-secret", secret: { secretName } }, { mountPath });
  addEnv(pod, { name: "HADOOP_TOKEN_FILE_LOCATION", value: `${mountPath}/${itemKey}` });
}

function mountConfiguration(pod: PodDraft, job: Job): void {
  const { conf } = job;
  const hadoopKey = `${K8S}.hadoop.configMapName`;
  const hadoopConfigMap = conf.get(hadoopKey);
  if (hadoopConfigMap && job.spec.hadoopConfigMap)
    throw new Refusal(conf.originOf(hadoopKey), "cannot be combined with spec.hadoopConfigMap");
  if (hadoopConfigMap) {
    mount(pod, { name: "hadoop-properties", configMap: { name: hadoopConfigMap } }, { mountPath: "/opt/hadoop/conf" });
    addEnv(pod, { name: "HADOOP_CONF_DIR", value: "/opt/hadoop/conf" });
    conf.set(`${K8S}.executor.hadoopConfigMapName`, hadoopConfigMap, DERIVED);
  }
  if (job.master.kind === "kubernetes") {
    mount(pod, configFilesVolume(job, "pod-template-volume", { [TEMPLATE_KEY]: TEMPLATE_FILE }), {
      mountPath: TEMPLATE_DIR,
    });
  }
  mount(pod, configFilesVolume(job, "spark-conf-volume-driver", { [PROPERTIES_KEY]: PROPERTIES_KEY }), {
    mountPath: CONF_DIR,
  });
  // The driver passes the files of this directory on to its executors.
  addEnv(pod, { name: "SPARK_CONF_DIR", value: job.spec.sparkConfigMap ? SPARK_CONFIG_MAP_DIR : CONF_DIR });
}

export function buildDriverPod(job: Job, ports: DriverPort[]): { pod: PodDraft; claims: Claim[] } {
  const pod = startDraft(job, "driver");
  settleLabels(job, "driver");
  setPlacement(pod, job);
  setContainer(pod, job, ports);
  addMonitoring(pod, job);
  setMetadata(pod, job);
  setArguments(pod, job);
  addEnv(pod, ...environment(job));
  mountSecrets(pod, job);
  mountConfiguration(pod, job);

  pod.main.volumeMounts = append(pod.main.volumeMounts, moveScratchClaimsToConf(job, "driver"));
  const confVolumes = readConfVolumes(job, "driver");
  for (const { volume } of confVolumes) addVolume(pod, volume);
  pod.main.volumeMounts = append(
    pod.main.volumeMounts,
    confVolumes.map((volume) => volume.mount),
  );
  addScratchSpace(pod, job);

  applyPodFields(pod, job);
  resolveMounts(pod, job);
  harden(pod, pod.main.image);
  setPrivilegeEscalation(pod, job);
  addSecretProperties(pod, job, PROPERTIES_FILE);
  addUploadStep(pod, job);
  return { pod, claims: confVolumes.flatMap(({ claim }) => claim ?? []) };
}
