// The entrypoint of an official image turns root into the user spark, through gosu. A manifest that asks for root gets root.
import type { Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { hasStockImage } from "./hardening.ts";
import { mount } from "./volumes.ts";

const KEY = "gosu";
/** Before the real one's, on the image's PATH. */
const DIRECTORY = "/usr/local/sbin";

/** Another image's entrypoint may start as root on purpose, to prepare and then step down. */
export function keepRoot(pod: PodDraft, job: Job): void {
  const user = pod.main.securityContext?.runAsUser ?? pod.spec.securityContext?.runAsUser;
  if (user !== 0 || !hasStockImage(pod, job)) return;
  const configMap = { name: job.names.configMap, items: [{ key: KEY, path: KEY, mode: 0o755 }] };
  mount(pod, { name: "firesteel-root", configMap }, { mountPath: DIRECTORY });
  pod.files = { ...pod.files, [KEY]: '#!/bin/sh\nshift\nexec "$@"\n' };
}
