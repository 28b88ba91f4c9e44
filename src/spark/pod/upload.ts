// spec.awaitUpload. An init container holds the driver back until `firesteel submit` has copied files into its pod.
import type { PodSpec, Volume } from "../../api/pod-schema.ts";
import { isMap } from "../../text/json.ts";
import { bash } from "../../text/sources.ts";
import type { Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { scriptContainer } from "./draft.ts";
import { mount } from "./volumes.ts";
import WAIT_SCRIPT from "./scripts/await-upload.sh";
import FINISH_SCRIPT from "./scripts/finish-upload.sh";
import RECEIVE_SCRIPT from "./scripts/receive-file.sh";

export const FILES_DIR = "/opt/firesteel/files";
export const KEYS_DIR = "/opt/firesteel/keys";
export const UPLOAD_CONTAINER = "upload";
export const UPLOAD_TIMEOUT_MINUTES = 5;

/** To run in the init container, with the file as its input. */
export function receiveCommand(name: string, bytes: number): string[] {
  return bash(RECEIVE_SCRIPT, `${FILES_DIR}/${name}`, String(bytes));
}

export const FINISH_COMMAND = bash(FINISH_SCRIPT, `${FILES_DIR}/.firesteel-done`);

export function addUploadStep(pod: PodDraft, { spec }: Job): void {
  if (!spec.awaitUpload) return;
  const name = "uploaded-files";
  // Like a ConfigMap, so that a job which overwrites one of these files fails, and does not lose its result.
  mount(pod, { name, emptyDir: {} }, { mountPath: FILES_DIR, readOnly: true });
  (pod.spec.initContainers ??= []).unshift({
    ...scriptContainer(pod, UPLOAD_CONTAINER, WAIT_SCRIPT, [FILES_DIR, String(UPLOAD_TIMEOUT_MINUTES)]),
    volumeMounts: [{ name, mountPath: FILES_DIR }],
  });
}

function toOptional<T extends Record<string, unknown>>(source: T): T {
  const entries = Object.entries(source).map(([key, value]) => {
    if (!isMap(value)) return [key, value];
    if (key === "configMap" || key === "secret") return [key, { ...value, optional: true }];
    const sources = key === "projected" ? value["sources"] : undefined;
    return [key, Array.isArray(sources) ? { ...value, sources: sources.map(toOptional) } : value];
  });
  return Object.fromEntries(entries);
}

/** For a later pod of a remote job. Nobody would upload the files again, and their ConfigMap or Secret may be gone. */
export function withoutWaitForFiles(spec: PodSpec): PodSpec {
  const mounts = spec.containers?.[0]?.volumeMounts ?? [];
  const holdsFiles = (volume: Volume): boolean =>
    mounts.some(
      ({ name, mountPath }) =>
        name === volume.name && [FILES_DIR, KEYS_DIR].some((directory) => `${mountPath}/`.startsWith(`${directory}/`)),
    );
  return {
    ...spec,
    initContainers: spec.initContainers?.filter(({ name }) => name !== UPLOAD_CONTAINER),
    volumes: spec.volumes?.map((volume) => (holdsFiles(volume) ? toOptional(volume) : volume)),
  };
}
