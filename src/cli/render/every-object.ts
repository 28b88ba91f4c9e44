// All that the operator creates for one manifest, in the order in which it does.
import { serverPolicy } from "../../exposure/decide/network-policy.ts";
import { exposingObjects } from "../../exposure/decide/objects.ts";
import { isServer, serverOf } from "../../exposure/decide/server.ts";
import type { Wanted } from "../../kube/model/owned.ts";
import { isFollower } from "../../spark/model/job.ts";
import { DEFAULT_PLATFORM } from "../../spark/model/platform.ts";
import type { CheckedManifest } from "./check-manifest.ts";

export type Built = NonNullable<CheckedManifest["built"]>;

function toManifest({ resource: { apiVersion, kind }, metadata, spec }: Wanted): object {
  return { apiVersion, kind, metadata, spec };
}

/** A server's policy is that of a namespace with no other. */
export function everyObject({ submission: { job, prerequisites, pod }, own }: Built): object[] {
  const { app: metadata, spec, submissionId, platform = DEFAULT_PLATFORM } = job;
  const app = { metadata, spec };
  const server = isServer(app, job.conf) && serverOf(app, platform);
  const policies = server ? [serverPolicy(app, own?.complete(server) ?? server, platform, false)] : [];
  const attempt = { submissionId, podName: pod.metadata.name, hasPorts: !isFollower(job) };
  return [
    ...[...(own?.objects ?? []), ...policies].map(toManifest),
    ...prerequisites,
    pod,
    ...exposingObjects(app, spec, platform, attempt).map(toManifest),
  ];
}
