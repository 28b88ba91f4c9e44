// Volumes given as properties: spark.kubernetes.<role>.volumes.<type>.<name>.<setting>.
import { LABEL, type Role } from "../../api/names.ts";
import type { Volume, VolumeMount } from "../../api/pod-schema.ts";
import { Refusal } from "../../input/problem.ts";
import { K8S } from "../conf/conf.ts";
import { isSparkAtLeast, type Job } from "../model/job.ts";
import { attemptLabels } from "../properties/labels.ts";
import { addEnv, mount, type PodDraft } from "./draft.ts";

const SCRATCH_PREFIX = "spark-local-dir-";

export function isScratch(volumeName: string): boolean {
  return volumeName.startsWith(SCRATCH_PREFIX);
}

export interface Claim {
  name: string;
  labels: Record<string, string>;
  annotations: Record<string, string>;
  spec: object;
}

export interface ConfVolume {
  volume: Volume;
  mount: VolumeMount;
  /** To create before the pod. */
  claim?: Claim;
}

/** Reads the settings of one volume. */
interface VolumeSettings {
  stem: string;
  optional: (setting: string) => string | undefined;
  required: (setting: string) => string;
}

function claimSource(
  job: Job,
  index: number,
  { stem, optional, required }: VolumeSettings,
): { source: object; claim?: Claim } {
  const { conf } = job;
  const name = required("options.claimName").replaceAll("OnDemand", `${job.names.prefix}-driver-pvc-${index}`);
  const source = { claimName: name, readOnly: conf.boolean(`${stem}mount.readOnly`) || undefined };
  const [storageClassName, storage] = [optional("options.storageClass"), optional("options.sizeLimit")];
  if (storageClassName === undefined || storage === undefined) {
    const isOnDemand = required("options.claimName").includes("OnDemand");
    if (isOnDemand)
      throw conf.refusal(`${stem}options.claimName`, `needs ${stem}options.storageClass and options.sizeLimit`);
    return { source };
  }
  const isShared = !isSparkAtLeast(job.spec, 4, 0) || conf.boolean(`${K8S}.legacy.useReadWriteOnceAccessMode`);
  const claim = {
    name,
    labels: {
      ...Object.fromEntries(conf.under(`${stem}label.`)),
      ...attemptLabels(job),
      [LABEL.sparkAppId]: job.names.sparkAppId,
    },
    annotations: Object.fromEntries(conf.under(`${stem}annotation.`)),
    spec: {
      accessModes: [isShared ? "ReadWriteOnce" : "ReadWriteOncePod"],
      storageClassName,
      resources: { requests: { storage } },
    },
  };
  return { source, claim };
}

function plainSource(type: string, { optional, required }: VolumeSettings): object | undefined {
  if (type === "hostPath") return { path: required("options.path"), type: optional("options.type") };
  if (type === "emptyDir") return { medium: optional("options.medium"), sizeLimit: optional("options.sizeLimit") };
  if (type === "nfs") return { path: required("options.path"), server: required("options.server") };
  return undefined;
}

export function readConfVolumes(job: Job, role: Role): ConfVolume[] {
  const { conf } = job;
  const prefix = `${K8S}.${role}.volumes.`;
  const origins = new Map(
    conf.under(prefix).map(([key]) => [key.split(".", 2).join("."), conf.originOf(prefix + key)]),
  );
  return [...origins].map(([typeAndName, origin], index) => {
    const [type = "", name = ""] = typeAndName.split(".");
    const stem = `${prefix}${typeAndName}.`;
    const optional = (setting: string): string | undefined => conf.get(stem + setting);
    const required = (setting: string): string => {
      const value = optional(setting);
      if (value === undefined) throw new Refusal(origin, `needs ${stem}${setting}`);
      return value;
    };
    const settings = { stem, optional, required };
    const { source, claim } =
      type === "persistentVolumeClaim"
        ? claimSource(job, index, settings)
        : { source: plainSource(type, settings), claim: undefined };
    if (source === undefined) {
      throw new Refusal(
        origin,
        "must name the type hostPath, emptyDir, nfs or persistentVolumeClaim; others go into spec.volumes",
      );
    }
    const where = {
      name,
      mountPath: required("mount.path"),
      readOnly: conf.boolean(`${stem}mount.readOnly`) || undefined,
      subPath: optional("mount.subPath"),
      subPathExpr: optional("mount.subPathExpr"),
    };
    return { volume: { name, [type]: source }, mount: where, claim };
  });
}

/**
 * A scratch claim of spec.volumes becomes properties, because only there does Spark give each executor its own
 * (OnDemand, SPARK_EXECUTOR_ID). Returns the mounts that remain for the pod itself.
 */
export function moveScratchClaimsToConf({ conf, spec }: Job, role: Role): VolumeMount[] {
  const prefix = `${K8S}.${role}.volumes.`;
  return (spec[role].volumeMounts ?? []).filter(({ name, mountPath, subPath, readOnly }, index) => {
    const volume = spec.volumes?.find((candidate) => candidate.name === name);
    const claim = isScratch(name) ? volume?.persistentVolumeClaim : undefined;
    const stem = `persistentVolumeClaim.${name}.`;
    // The field wins over a volume of the same name in the properties.
    for (const [key] of volume ? conf.under(prefix) : []) {
      if (key.split(".")[1] === name && !(claim && key.startsWith(stem))) conf.delete(prefix + key);
    }
    if (claim === undefined) return true;
    const settings = {
      "mount.path": mountPath,
      "mount.subPath": subPath,
      "mount.readOnly": readOnly || claim.readOnly || undefined,
      "options.claimName": claim.claimName,
    };
    for (const [key, value] of Object.entries(settings))
      conf.set(prefix + stem + key, value, `spec.${role}.volumeMounts[${index}]`);
    return false;
  });
}

/** The names of the volumes that Spark makes for scratch space when a pod mounts none, with their paths. */
export function defaultScratchDirs(job: Job): [name: string, path: string][] {
  const configured = job.conf.list("spark.local.dir");
  const paths = configured.length > 0 ? configured : [`/var/data/spark-${job.submissionId}`];
  return paths.map((path, index) => [`${SCRATCH_PREFIX}${index + 1}`, path]);
}

export function addScratchSpace(pod: PodDraft, job: Job): void {
  const scratchPaths = (): string[] =>
    (pod.main.volumeMounts ?? []).filter(({ name }) => isScratch(name)).map(({ mountPath }) => mountPath);
  if (scratchPaths().length === 0) {
    const emptyDir = job.conf.boolean(`${K8S}.local.dirs.tmpfs`) ? { medium: "Memory" } : {};
    for (const [name, mountPath] of defaultScratchDirs(job)) mount(pod, { name, emptyDir }, { mountPath });
  }
  addEnv(pod, { name: "SPARK_LOCAL_DIRS", value: scratchPaths().join(",") });
}
