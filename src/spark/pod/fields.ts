// The fields that Spark has no property for. Other operators patch them in with a webhook; we build them in.
import type { Container } from "../../api/pod-schema.ts";
import type { RoleSpec } from "../../api/role-schema.ts";
import { Refusal } from "../../input/problem.ts";
import { K8S } from "../conf/conf.ts";
import type { Job } from "../model/job.ts";
import { volumeNameFor } from "../model/names.ts";
import { isScratch } from "./conf-volumes.ts";
import { addEnv, addVolume, append, hasVolume, mount, type PodDraft } from "./draft.ts";

export const SPARK_CONFIG_MAP_DIR = "/etc/spark/conf";

function withoutUndefined(values: object): object {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

function addContainers<T extends Partial<Container>>(existing: T[] | undefined, more: T[] = []): T[] | undefined {
  const isNew = ({ name, image }: T): boolean =>
    !existing?.some((other) => other.name === name && other.image === image);
  return append(existing, more.filter(isNew));
}

function applyPodLevel({ spec }: PodDraft, fields: RoleSpec): void {
  if (fields.priorityClassName) {
    // The API server derives both from the class, and refuses values that differ.
    delete spec["priority"];
    delete spec["preemptionPolicy"];
  }
  const changes = {
    affinity: fields.affinity,
    dnsConfig: fields.dnsConfig,
    securityContext: fields.podSecurityContext,
    priorityClassName: fields.priorityClassName || undefined,
    terminationGracePeriodSeconds: fields.terminationGracePeriodSeconds,
    shareProcessNamespace: fields.shareProcessNamespace || undefined,
    ...(fields.hostNetwork && { hostNetwork: true, dnsPolicy: "ClusterFirstWithHostNet" }),
    tolerations: append(spec.tolerations, fields.tolerations),
    hostAliases: append(spec.hostAliases, fields.hostAliases),
    initContainers: addContainers(spec.initContainers, fields.initContainers),
    containers: addContainers(spec.containers, fields.sidecars),
  };
  Object.assign(spec, withoutUndefined(changes));
  // A variable for each Service in the namespace slows every start, and one named spark-master breaks Spark's scripts.
  spec["enableServiceLinks"] ??= false;
}

function applyContainerLevel({ main }: PodDraft, fields: RoleSpec): void {
  const { gpu } = fields;
  const changes = {
    env: append(main.env, fields.env),
    envFrom: append(main.envFrom, fields.envFrom),
    ports: append(main.ports, fields.ports),
    securityContext: fields.securityContext,
    lifecycle: fields.lifecycle,
  };
  Object.assign(main, withoutUndefined(changes));
  if (gpu?.name && gpu.quantity > 0) {
    main.resources = { ...main.resources, limits: { ...main.resources?.limits, [gpu.name]: String(gpu.quantity) } };
  }
}

function mountConfigMaps(pod: PodDraft, { spec, conf }: Job): void {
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

export function applyPodFields(pod: PodDraft, job: Job): void {
  const fields = structuredClone(job.spec[pod.role]);
  applyPodLevel(pod, fields);
  mountConfigMaps(pod, job);
  applyContainerLevel(pod, fields);
}

/**
 * Gives the pod each volume of spec.volumes that any of its containers mounts, and refuses a mount of nothing.
 * `addedBySpark` are volumes that the driver will add to an executor's pod.
 */
export function resolveMounts(pod: PodDraft, job: Job, addedBySpark: string[] = []): void {
  for (const container of [pod.main, ...(pod.spec.containers ?? []), ...(pod.spec.initContainers ?? [])]) {
    const paths = new Set<string>();
    for (const { name, mountPath } of container.volumeMounts ?? []) {
      const path =
        container === pod.main ? `spec.${pod.role}.volumeMounts` : `spec.${pod.role}, container ${container.name}`;
      if (paths.has(mountPath)) throw new Refusal(path, `${mountPath} is mounted twice`);
      paths.add(mountPath);
      const volume = job.spec.volumes?.find((candidate) => candidate.name === name);
      if (addedBySpark.includes(name)) continue;
      // The template's volume of a name wins, and a scratch claim has become properties.
      const isInTemplate = job.spec[pod.role].template?.spec?.volumes?.some((candidate) => candidate.name === name);
      if (volume && !isInTemplate && !(isScratch(name) && hasVolume(pod, name))) addVolume(pod, volume);
      if (!hasVolume(pod, name))
        throw new Refusal(path, `"${name}" is in neither spec.volumes nor the template's volumes`);
    }
  }
}
