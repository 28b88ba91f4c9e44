// Volumes whose files come from the API server: ConfigMaps, Secrets, the downward API and tokens.
import { randomInt } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import type { V1ProjectedVolumeSource, V1Volume, V1VolumeProjection } from "@kubernetes/client-node";
import { pathOf } from "../../src/kube/model/paths.ts";
import { client, type Pod, readData } from "./api.ts";
import { fieldOf, resourceOf } from "./environment.ts";

interface File {
  path: string;
  content: Buffer | string;
  mode?: number;
}

export function asProjection(volume: V1Volume): V1ProjectedVolumeSource | undefined {
  const { configMap, secret, downwardAPI } = volume;
  const source = { configMap, downwardAPI, secret: secret && { ...secret, name: secret.secretName } };
  const plain = configMap ?? secret ?? downwardAPI;
  return plain ? { defaultMode: plain.defaultMode, sources: [source] } : volume.projected;
}

export class Projection {
  readonly #directory: string;
  readonly #volume: V1ProjectedVolumeSource;
  readonly #tokens = new Map<string, { token: string; renewAtMs: number }>();
  #written = "";

  constructor(directory: string, volume: V1ProjectedVolumeSource) {
    this.#directory = directory;
    this.#volume = volume;
  }

  async refresh(pod: Pod): Promise<void> {
    const files = (await Promise.all((this.#volume.sources ?? []).map((source) => this.#read(pod, source)))).flat();
    const digest = JSON.stringify(files.map(({ path, content }) => [path, content.toString("base64")]));
    if (digest !== this.#written) this.#write(files, pod.spec.securityContext?.fsGroup);
    this.#written = digest;
  }

  async #read(pod: Pod, { configMap, secret, downwardAPI, serviceAccountToken }: V1VolumeProjection): Promise<File[]> {
    if (serviceAccountToken) return [{ ...serviceAccountToken, content: await this.#token(pod, serviceAccountToken) }];
    if (downwardAPI)
      return (downwardAPI.items ?? []).map(({ fieldRef, resourceFieldRef, ...file }) => ({
        ...file,
        content: resourceFieldRef ? resourceOf(pod, resourceFieldRef) : fieldOf(pod, "", fieldRef?.fieldPath ?? ""),
      }));
    const [kind, source = {}] = secret ? (["secret", secret] as const) : (["configmap", configMap] as const);
    const data = (await readData(kind, pod.metadata.namespace, source)) ?? new Map<string, Buffer>();
    return (source.items ?? [...data.keys()].map((key) => ({ key, path: key }))).flatMap(({ key, ...file }) => {
      const content = data.get(key);
      if (content || source.optional) return content ? { ...file, content } : [];
      throw new Error(`${secret ? "" : "configmap "}references non-existent ${secret ? kind : "config"} key: ${key}`);
    });
  }

  async #token(
    { metadata, spec }: Pod,
    wanted: NonNullable<V1VolumeProjection["serviceAccountToken"]>,
  ): Promise<string> {
    const { path, audience, expirationSeconds = 3600 } = wanted;
    const known = this.#tokens.get(path);
    if (known && Date.now() < known.renewAtMs) return known.token;
    const boundObjectRef = { apiVersion: "v1", kind: "Pod", name: metadata.name, uid: metadata.uid };
    const { status } = await client.create<{ status: { token: string } }>(
      `${pathOf("v1", "serviceaccounts", metadata.namespace, spec.serviceAccountName)}/token`,
      { spec: { audiences: audience ? [audience] : [], expirationSeconds, boundObjectRef } },
    );
    this.#tokens.set(path, { token: status.token, renewAtMs: Date.now() + expirationSeconds * 800 });
    return status.token;
  }

  /** Behind links through `..data`, as the kubelet does, since programs that list the directory meet those. */
  #write(files: File[], fsGroup?: number): void {
    const at = (name: string): string => join(this.#directory, name);
    const version = `..${new Date().toISOString().slice(0, 19).replaceAll(/\D/g, "_")}.${randomInt(2 ** 32)}`;
    fs.mkdirSync(at(version), 0o755);
    for (const { path, content, mode = this.#volume.defaultMode ?? 0o644 } of files) {
      const file = join(at(version), path);
      fs.mkdirSync(dirname(file), { recursive: true, mode: 0o755 });
      fs.writeFileSync(file, content, { mode: fsGroup === undefined ? mode : mode | 0o440 });
      fs.chownSync(file, 0, fsGroup ?? 0);
    }
    fs.symlinkSync(version, at("..next"));
    fs.renameSync(at("..next"), at("..data"));
    const [names, present] = [fs.readdirSync(at(version)), fs.readdirSync(this.#directory)];
    for (const name of names.filter((each) => !present.includes(each))) fs.symlinkSync(`..data/${name}`, at(name));
    for (const name of present.filter((each) => ![...names, version, "..data"].includes(each)))
      fs.rmSync(at(name), { recursive: true });
  }
}
