// A pod's volumes, each of which is a path on the node.
import * as fs from "node:fs";
import { join } from "node:path";
import type * as k8s from "@kubernetes/client-node";
import { pathOf } from "../../src/kube/model/paths.ts";
import { parseQuantity } from "../../src/spark/scheduling/pod-requests.ts";
import { client, type Pod } from "./api.ts";
import { expand, type Variables } from "./environment.ts";
import { asProjection, Projection } from "./projections.ts";
import { shell } from "./shell.ts";

export interface Mount {
  source: string;
  target: string;
  isReadOnly?: boolean;
}

export interface Volume {
  path: string;
  isReadOnly?: boolean;
  projection?: Projection;
  isMounted?: boolean;
}

function hostPath({ path, type = "" }: k8s.V1HostPathVolumeSource): string {
  if (type === "FileOrCreate") fs.appendFileSync(path, "", { mode: 0o644 });
  else if (["", "DirectoryOrCreate"].includes(type) && !fs.existsSync(path))
    fs.mkdirSync(path, { recursive: true, mode: 0o755 });
  const [found, kind] = [fs.statSync(path, { throwIfNoEntry: false }), type.replace("OrCreate", "").toLowerCase()];
  if (!found || (kind === "directory" && !found.isDirectory()) || (kind === "file" && !found.isFile()))
    throw new Error(`hostPath type check failed: ${path} is not a ${kind}`);
  return path;
}

async function shareWithGroup(path: string, { spec }: Pod): Promise<string> {
  const group = spec.securityContext?.fsGroup;
  if (group !== undefined)
    await shell('chgrp -hR "$2" "$1"; chmod -R ug+rwX "$1"; find "$1" -type d -exec chmod g+s {} +', path, group);
  return path;
}

async function claimed(pod: Pod, name: string): Promise<string> {
  const path = pathOf("v1", "persistentvolumeclaims", pod.metadata.namespace, name);
  const { volumeName = "" } = (await client.get<k8s.V1PersistentVolumeClaim>(path)).spec ?? {};
  const { spec } = await client.get<k8s.V1PersistentVolume>(pathOf("v1", "persistentvolumes", undefined, volumeName));
  if (spec?.hostPath) return hostPath(spec.hostPath);
  if (spec?.local) return shareWithGroup(spec.local.path, pod);
  throw new Error("the local cluster mounts only hostPath and local persistent volumes");
}

/** `directory` goes with the pod. */
export async function setUpVolume(pod: Pod, volume: k8s.V1Volume, directory: string): Promise<Volume> {
  const { name, persistentVolumeClaim: claim, ...source } = volume;
  if (source.hostPath) return { path: hostPath(source.hostPath) };
  if (claim || source.ephemeral)
    return {
      path: await claimed(pod, claim?.claimName ?? `${pod.metadata.name}-${name}`),
      isReadOnly: claim?.readOnly,
    };
  const path = join(directory, name);
  fs.mkdirSync(path, { recursive: true, mode: 0o777 });
  if (source.emptyDir) {
    const { medium, sizeLimit } = source.emptyDir;
    const size = sizeLimit ? Math.ceil(parseQuantity(sizeLimit, "")) : "25%";
    const isMounted = medium === "Memory";
    if (isMounted) await shell('exec mount -t tmpfs -o "size=$2" tmpfs "$1"', path, size);
    return { path: await shareWithGroup(path, pod), isMounted };
  }
  const projected = asProjection(volume);
  if (!projected) throw new Error(`the local cluster has no ${Object.keys(source).join()} volumes`);
  const projection = new Projection(path, projected);
  await projection.refresh(pod);
  return { path, isReadOnly: true, projection };
}

/** What is on a claim or a host path stays. */
export async function removeVolumes(volumes: Iterable<Volume>, directory: string): Promise<void> {
  for (const { path, isMounted } of volumes) if (isMounted) await shell('exec umount --lazy "$1"', path);
  await fs.promises.rm(directory, { recursive: true, force: true });
}

export function mountOf(mount: k8s.V1VolumeMount, volumes: Map<string, Volume>, variables: Variables): Mount {
  const volume = volumes.get(mount.name);
  if (!volume) throw new Error(`cannot find volume "${mount.name}" to mount into container`);
  const root = fs.realpathSync(volume.path);
  const path = join(root, mount.subPath ?? expand(mount.subPathExpr ?? "", variables));
  if (!fs.existsSync(path)) fs.mkdirSync(path, { recursive: true, mode: fs.statSync(root).mode });
  const source = fs.realpathSync(path);
  if (!`${source}/`.startsWith(join(root, "/")))
    throw new Error(`failed to prepare subPath for volumeMount "${mount.name}"`);
  return { source, target: join("/", mount.mountPath), isReadOnly: mount.readOnly || volume.isReadOnly };
}
