// What a failed pod's status tells without its log.
import { LABEL, type Role } from "../api/names.ts";
import type { Diagnosis } from "../api/status-schema.ts";
import type { Pod } from "../kube/model/objects.ts";
import { lastLinesOf, terminationOf, titleOf } from "../kube/model/pod-state.ts";
import { UPLOAD_CONTAINER, UPLOAD_TIMEOUT_MINUTES } from "../spark/pod/upload.ts";
import { MOVING_CONTAINER } from "../spark/pod/working-directory.ts";
import { diagnose, remedyOf } from "./reasons.ts";

export const EXIT_CODE = { tooManyExecutorFailures: 11, outOfHeap: 52, sigkill: 137 };
export const OOM_KILL = "the kernel killed it for going over its container's memory limit";
export const OUT_OF_HEAP = "its Java heap was exhausted";
export const SIGKILL = "it was killed with SIGKILL, and Kubernetes does not say by whom";
export const IF_FOR_MEMORY = "If the node's log shows that it was killed for memory, raise {taskOverhead}.";

// The kubelet's limit for the end of a log that it puts into a container's status.
const MAX_LOG_END_BYTES = 2048;

/** Without a first line that may have been cut, and with it a secret that would no longer be recognised. */
export function logEndOf(pod: Pod): string {
  const text = lastLinesOf(pod);
  return new TextEncoder().encode(text).length < MAX_LOG_END_BYTES ? text : text.replace(/^.*\n?/, "");
}

export function placeholdersOfPod({ metadata }: Pod): { pod: string; role: Role } {
  return { pod: metadata.name, role: metadata.labels?.[LABEL.role] === "executor" ? "executor" : "driver" };
}

export function explainNeverRan(pod: Pod): Diagnosis | undefined {
  const init = pod.status.initContainerStatuses?.find(({ state }) => state?.terminated?.exitCode);
  const termination = terminationOf(pod);
  const placeholders = placeholdersOfPod(pod);
  // Its script exits with 1 when it gives up. Any other end is not the submitter's doing.
  if (init?.name === UPLOAD_CONTAINER && init.state?.terminated?.exitCode === 1)
    return diagnose(
      "UploadMissing",
      `${titleOf(pod)} got no files from the submitter for ${UPLOAD_TIMEOUT_MINUTES} minutes`,
    );
  if (init?.name === MOVING_CONTAINER && init.state?.terminated?.exitCode === 3)
    return diagnose(
      "InitContainerFailed",
      `${titleOf(pod)} was stopped before Spark could delete files of a volume in the image's working directory`,
      `Move the job's files into a subdirectory, or mount the volume elsewhere. This names the file: kubectl logs ${placeholders.pod} -c ${init.name}`,
    );
  if (init && termination?.startedAt === undefined) {
    const message = `${titleOf(pod)} failed: its init container ${init.name} exited with code ${init.state?.terminated?.exitCode}`;
    const remedy = remedyOf("InitContainerFailed", { ...placeholders, container: init.name });
    return diagnose("InitContainerFailed", message, remedy);
  }
  if (termination?.reason === "StartError" || termination?.reason === "ContainerCannotRun") {
    const message = `${titleOf(pod)} could not run its command: ${termination.message}`;
    const remedy = `Check that spec.image is a Spark image, whose entrypoint takes the argument ${placeholders.role}, and any command in spec.${placeholders.role}.template. A volume must not hide the entrypoint.`;
    return diagnose("ContainerCannotStart", message, remedy);
  }
  if (termination === undefined && pod.status.reason) {
    return diagnose(
      "PodNotStarting",
      `${titleOf(pod)} was turned away by its node: ${pod.status.message ?? pod.status.reason}`,
      remedyOf("PodNotStarting", placeholders),
    );
  }
  return undefined;
}
