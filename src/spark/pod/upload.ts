// spec.awaitUpload. An init container holds the driver back until `firesteel submit` has copied files into its pod.
import type { Job } from "../model/job.ts";
import { escapeExpansion, mount, type PodDraft } from "./draft.ts";

export const FILES_DIR = "/opt/firesteel/files";
export const UPLOAD_CONTAINER = "upload";
export const UPLOAD_PATIENCE_MINUTES = 5;

const DONE = ".firesteel-done";

// It gives up only when nothing has arrived for a while, so a slow upload may take its time.
const WAIT_SCRIPT = `trap 'exit 143' TERM
until [ -e "$0/${DONE}" ]; do
  if (( SECONDS > 60 * $1 )); then
    [ -n "$(find "$0" -mmin "-$1" -print -quit)" ] || exit 1
    SECONDS=0
  fi
  sleep 0.2
done`;

// The size stands in for the end of input, which older API servers cannot pass on.
const RECEIVE_SCRIPT = `mkdir -p "\${0%/*}" && head -c "$1" > "$0" && [ "$(wc -c < "$0")" -eq "$1" ]`;

/** To run in the init container, with the file as its input. */
export function receiveCommand(name: string, bytes: number): string[] {
  return ["bash", "-c", RECEIVE_SCRIPT, `${FILES_DIR}/${name}`, String(bytes)];
}

/** The file appears a moment later, because the container's end would cut this command's answer off. */
export const FINISH_COMMAND = [
  "bash",
  "-c",
  '(sleep 0.3; : > "$0") < /dev/null > /dev/null 2>&1 &',
  `${FILES_DIR}/${DONE}`,
];

export function addUploadStep(pod: PodDraft, { spec }: Job): void {
  if (!spec.awaitUpload) return;
  const name = "uploaded-files";
  mount(pod, { name, emptyDir: {} }, { mountPath: FILES_DIR });
  const { image, imagePullPolicy, securityContext, resources } = pod.main;
  (pod.spec.initContainers ??= []).unshift({
    name: UPLOAD_CONTAINER,
    image,
    imagePullPolicy,
    command: ["bash", "-c", WAIT_SCRIPT, FILES_DIR, String(UPLOAD_PATIENCE_MINUTES)].map(escapeExpansion),
    securityContext,
    resources,
    volumeMounts: [{ name, mountPath: FILES_DIR }],
  });
}
