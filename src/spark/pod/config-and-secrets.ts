// The ConfigMaps and Secrets that a pod mounts.
import { Refusal } from "../../input/problem.ts";
import { K8S } from "../conf/conf.ts";
import { KEYTAB_DIR } from "../conf/fields.ts";
import { isConnectServer, type Job } from "../model/job.ts";
import { volumeNameFor } from "../model/names.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { TEMPLATE_DIR, TEMPLATE_FILE } from "../properties/template.ts";
import { addEnv } from "./draft.ts";
import { mount, mountFiles } from "./volumes.ts";

export const CONF_DIR = "/opt/spark/conf";
export const CONF_VOLUME = "spark-conf-volume-driver";
export const PROPERTIES_KEY = "spark.properties";
export const TEMPLATE_KEY = "podspec-configmap-key";
const SPARK_CONFIG_MAP_DIR = "/etc/spark/conf";

/** A Connect server keeps the conf directory of its image or its template. */
function propertiesDirOf(job: Job): string {
  return isConnectServer(job) ? "/opt/firesteel/conf" : CONF_DIR;
}

export function propertiesFileOf(job: Job): string {
  return `${propertiesDirOf(job)}/${PROPERTIES_KEY}`;
}

export function mountSecrets(pod: PodDraft, { conf, spec }: Job): void {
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

export function mountConfiguration(pod: PodDraft, job: Job): void {
  const { conf } = job;
  const hadoopKey = `${K8S}.hadoop.configMapName`;
  const hadoopConfigMap = conf.get(hadoopKey);
  if (hadoopConfigMap && job.spec.hadoopConfigMap)
    throw new Refusal(conf.originOf(hadoopKey), "cannot be combined with spec.hadoopConfigMap");
  if (hadoopConfigMap) {
    mount(pod, { name: "hadoop-properties", configMap: { name: hadoopConfigMap } }, { mountPath: "/opt/hadoop/conf" });
    addEnv(pod, { name: "HADOOP_CONF_DIR", value: "/opt/hadoop/conf" });
  }
  if (job.master.kind === "kubernetes")
    mountFiles(pod, job, "pod-template-volume", TEMPLATE_DIR, [TEMPLATE_KEY], TEMPLATE_FILE);
  mountFiles(pod, job, CONF_VOLUME, propertiesDirOf(job), [PROPERTIES_KEY]);
  if (isConnectServer(job)) return;
  // The driver passes the files of this directory on to its executors.
  addEnv(pod, { name: "SPARK_CONF_DIR", value: job.spec.sparkConfigMap ? SPARK_CONFIG_MAP_DIR : CONF_DIR });
}

export function mountConfigMaps(pod: PodDraft, { spec, conf }: Job): void {
  const mountConfigMap = (volumeName: string, name: string, mountPath: string): void =>
    mount(pod, { name: volumeName, configMap: { name } }, { mountPath, readOnly: true });

  for (const { name, path } of spec[pod.role].configMaps ?? []) mountConfigMap(volumeNameFor(name, "vol"), name, path);
  if (spec.sparkConfigMap) mountConfigMap("spark-configmap-volume", spec.sparkConfigMap, SPARK_CONFIG_MAP_DIR);
  if (spec.hadoopConfigMap) {
    mountConfigMap("hadoop-configmap-volume", spec.hadoopConfigMap, "/etc/hadoop/conf");
    addEnv(pod, { name: "HADOOP_CONF_DIR", value: "/etc/hadoop/conf" });
  }
  const krb5 = conf.get(`${K8S}.kerberos.krb5.configMapName`);
  if (krb5 && (pod.role === "driver" || spec.kerberos?.krb5ConfigMap)) {
    mount(pod, { name: "krb5-file", configMap: { name: krb5 } }, { mountPath: "/etc/krb5.conf", subPath: "krb5.conf" });
  }
}
