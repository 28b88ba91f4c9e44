// Volumes given as properties: spark.kubernetes.<role>.volumes.<type>.<name>.<setting>.
import { LABEL, type Role } from "../../api/names.ts";
import type { Volume, VolumeMount } from "../../api/pod-schema.ts";
import { Refusal } from "../../input/problem.ts";
import { K8S } from "../conf/conf.ts";
import { isSparkAtLeast, type Job } from "../model/job.ts";
import { attemptLabels } from "../model/labels.ts";

export interface Claim {
  name: string;
  labels: Record<string, string>;
  annotations: Record<string, string>;
  spec: object;
}

export interface ConfVolume {
  volume: Volume;
  where: Pick<VolumeMount, "mountPath" | "subPath" | "readOnly">;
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
  const isShared = conf.boolean(`${K8S}.legacy.useReadWriteOnceAccessMode`) ?? !isSparkAtLeast(job.spec, 4, 0);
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
      mountPath: required("mount.path"),
      readOnly: conf.boolean(`${stem}mount.readOnly`) || undefined,
      subPath: optional("mount.subPath"),
      subPathExpr: optional("mount.subPathExpr"),
    };
    return { volume: { name, [type]: source }, where, claim };
  });
}
