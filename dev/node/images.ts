// Finds a container's image among those that were loaded, and the user that it runs as.
import { existsSync, readFileSync } from "node:fs";
import type { V1Container } from "@kubernetes/client-node";
import type { Pod } from "./api.ts";
import { ID_RANGES, imageRecord, type LoadedImage } from "./layout.ts";

const REFERENCE =
  /^(?:(localhost|[\w-]+[.:][\w.:-]+)\/)?([a-z\d]+(?:[._/-]+[a-z\d]+)*)(:\w[\w.-]{0,127})?(@\w+:[\da-f]{32,})?$/;
// What container runtimes leave to root.
const CAPABILITIES = `chown dac_override fsetid fowner mknod net_raw setgid setuid setfcap setpcap net_bind_service
  sys_chroot kill audit_write`.split(/\s+/);

/** Why a container cannot start yet, in the kubelet's words. */
export class Waiting extends Error {
  readonly reason: string;

  constructor(reason: string, message: string) {
    super(message);
    this.reason = reason;
  }
}

export interface Identity {
  uid: number;
  gid: number;
  groups: number[];
  home: string;
  capabilities: string[];
}

/** The loaded images stand for every registry, so `Always` finds them too. */
export function findImage({ image = "", imagePullPolicy }: V1Container): LoadedImage & { name: string } {
  const [, host = "docker.io", path, tag, digest] = REFERENCE.exec(image) ?? [];
  if (path === undefined)
    throw new Waiting(
      "InvalidImageName",
      `Failed to apply default image tag "${image}": couldn't parse image name "${image}": invalid reference format`,
    );
  const repository = host === "docker.io" && !path.includes("/") ? `library/${path}` : path;
  const name = `${host}/${repository}${digest ?? tag ?? ":latest"}`;
  if (existsSync(imageRecord(name))) return { name, ...JSON.parse(readFileSync(imageRecord(name), "utf8")) };
  if (imagePullPolicy === "Never")
    throw new Waiting("ErrImageNeverPull", `Container image "${image}" is not present with pull policy of Never`);
  const cause = `failed to do request: dial tcp: lookup ${host}: no such host`;
  throw new Waiting(
    "ErrImagePull",
    `failed to pull and unpack image "${name}": failed to resolve reference "${name}": ${cause}`,
  );
}

function rootRefusal(runAsUser: number | undefined, imageUser: string): string | undefined {
  if (runAsUser !== undefined) return runAsUser === 0 ? "container's runAsUser breaks non-root policy" : undefined;
  if (Number(imageUser) === 0) return "container has runAsNonRoot and image will run as root";
  if (/^\d+$/.test(imageUser)) return undefined;
  return `container has runAsNonRoot and image has non-numeric user (${imageUser}), cannot verify user is non-root`;
}

export function identityOf({ metadata, spec }: Pod, container: V1Container, image: LoadedImage): Identity {
  const { runAsUser, runAsGroup, runAsNonRoot, capabilities, fsGroup, supplementalGroups } = {
    ...spec.securityContext,
    ...container.securityContext,
  };
  const [imageUser = "", imageGroup] = image.config.User.split(":");
  const refusal = runAsNonRoot && rootRefusal(runAsUser, imageUser);
  const place = `pod: "${metadata.name}_${metadata.namespace}(${metadata.uid})", container: ${container.name}`;
  if (refusal) throw new Waiting("CreateContainerConfigError", `${refusal} (${place})`);

  const passwd = image.layers.map((layer) => `${layer}/etc/passwd`).find((file) => existsSync(file)) ?? "";
  const user = String(runAsUser ?? (imageUser || 0));
  const entries = readFileSync(passwd, "utf8").split("\n");
  const entry = entries.map((line) => line.split(":")).find(([name, , id]) => user === name || user === id);
  const uid = Number(entry?.[2] ?? user);
  const gid = runAsGroup ?? Number((runAsUser === undefined ? imageGroup : undefined) ?? entry?.[3] ?? 0);
  const groups = [...new Set([gid, fsGroup ?? gid, ...(supplementalGroups ?? [])])];
  const unknown = [uid, ...groups].find(
    (id) => !ID_RANGES.some(({ first, count }) => id >= first && id < first + count),
  );
  if (unknown !== undefined) throw new Waiting("CreateContainerError", `the local cluster has no id ${unknown}`);

  const lowered = (names: string[] = []): string[] => names.map((name) => name.toLowerCase());
  const [added, dropped] = [lowered(capabilities?.add), lowered(capabilities?.drop)];
  const isKept = (name: string): boolean =>
    added.includes(name) || !(dropped.includes("all") || dropped.includes(name));
  return { uid, gid, groups, home: entry?.[5] ?? "/", capabilities: CAPABILITIES.filter(isKept) };
}
