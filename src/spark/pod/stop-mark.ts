// A kubelet stops a container that fails a probe or passes a limit on storage. If its program then exits with 0, only
// an event says so, and events get lost. So such a driver notes its stop in its own status.
import { STOP_MARK } from "../../api/names.ts";
import { hasStorageLimit } from "../../kube/model/pod-state.ts";
import { fieldsOf } from "../../text/json.ts";
import { isConnectServer, isFollower, type Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";

/** A follower reports through that file, and a server restarts however it ends. */
export function addStopMark({ main, spec }: PodDraft, job: Job): void {
  const lifecycle = fieldsOf(main["lifecycle"]);
  if (isFollower(job) || isConnectServer(job) || lifecycle["preStop"] || main["terminationMessagePath"]) return;
  const isLimited = hasStorageLimit({
    spec: { volumes: spec.volumes, containers: [main, ...(spec.containers ?? [])] },
  });
  if (!isLimited && !main["livenessProbe"] && !main["startupProbe"]) return;
  const command = ["sh", "-c", `printf '${STOP_MARK}' >/dev/termination-log`];
  main["lifecycle"] = { ...lifecycle, preStop: { exec: { command } } };
}
