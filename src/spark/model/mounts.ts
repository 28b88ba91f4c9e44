// What a pod's mounts mean for a path in its Spark container.
import type { Volume, VolumeMount } from "../../api/pod-schema.ts";
import { textOf, valueAt } from "../../text/json.ts";
import { isWithin, type PodDraft } from "./pod-draft.ts";

const READ_ONLY_KINDS = ["configMap", "secret", "projected", "downwardAPI", "image"];

export type Mounting = Pick<PodDraft, "main" | "spec">;

export function mountAt({ main }: Mounting, path: string): VolumeMount | undefined {
  return (main.volumeMounts ?? [])
    .filter(({ mountPath }) => isWithin(path, mountPath))
    .sort((a, b) => b.mountPath.length - a.mountPath.length)[0];
}

function volumeOf({ spec }: Mounting, mount: VolumeMount | undefined): Volume | undefined {
  return spec.volumes?.find(({ name }) => name === mount?.name);
}

/** The same for every path that leads to one file, as where a claim is mounted twice. */
export function placeOf(pod: Mounting, path: string): string {
  const mount = mountAt(pod, path);
  if (mount === undefined) return path;
  const claim = valueAt(volumeOf(pod, mount), "persistentVolumeClaim.claimName");
  const volume = claim === undefined ? `volume ${mount.name}` : `claim ${textOf(claim)}`;
  const below = [mount["subPath"], mount["subPathExpr"], path.slice(mount.mountPath.replace(/\/+$/, "").length)];
  return [volume, ...below.flatMap((part) => (textOf(part) ?? "").split("/"))].filter(Boolean).join("/");
}

/** A volume that another container shares counts, since that may copy the files out. */
export function outlastsPod(pod: Mounting, mount: VolumeMount | undefined): boolean {
  const { containers = [], initContainers = [] } = pod.spec;
  const volume = volumeOf(pod, mount);
  if (volume === undefined) return false;
  const sidecars = [...containers, ...initContainers.filter((each) => each["restartPolicy"])];
  const isShared = sidecars.some(({ volumeMounts }) => volumeMounts?.some(({ name }) => name === volume.name));
  return isShared || !("emptyDir" in volume || "ephemeral" in volume);
}

/** Where a deletion by Spark would be a loss. */
export function holdsData(pod: Mounting, mount: VolumeMount | undefined): boolean {
  const volume = volumeOf(pod, mount) ?? {};
  return outlastsPod(pod, mount) && mount?.["readOnly"] !== true && !READ_ONLY_KINDS.some((kind) => kind in volume);
}
