import { K8S } from "../conf/conf.ts";
import { isStockImage } from "../model/images.ts";
import { isSparkAtLeast, type Job } from "../model/job.ts";
import { imageOf, type PodDraft } from "../model/pod-draft.ts";

// The official images name their user, so the kubelet cannot tell that it is not root.
const STOCK_USER = 185;
const STOCK_GROUP = 185;

/**
 * Meets the `restricted` Pod Security level where we know that the container does not run as root.
 * Another image may need its own user, or root's capabilities, so it is left alone until the manifest says otherwise.
 */
function restrict({ main, spec }: PodDraft, job: Job, isStock: boolean): void {
  if (main.securityContext !== undefined) return;
  const { runAsUser, runAsNonRoot, seccompProfile } = spec.securityContext ?? {};
  if (runAsUser === 0 || runAsNonRoot === false || !(isStock || runAsUser || runAsNonRoot)) return;
  main.securityContext = {
    ...(isStock && runAsUser === undefined && !job.platform?.openshift && { runAsUser: STOCK_USER }),
    runAsNonRoot: true,
    allowPrivilegeEscalation: false,
    capabilities: { drop: ["ALL"] },
    ...(seccompProfile === undefined && { seccompProfile: { type: "RuntimeDefault" } }),
  };
}

/** Spark copies a job's files to the working directory, which in an official image only its user and group may write. */
function joinStockGroup({ main, spec }: PodDraft, { platform }: Job): void {
  const pod = spec.securityContext ?? {};
  const user = main.securityContext?.runAsUser ?? pod.runAsUser;
  const isAnother = user === undefined ? platform?.openshift : user !== STOCK_USER;
  // OpenShift's constraints for the host's network also prescribe the groups.
  if (!isAnother || (platform?.openshift && spec["hostNetwork"] === true)) return;
  // The API server refuses anything but a list, in its own words.
  const groups = pod["supplementalGroups"] ?? [];
  if (!Array.isArray(groups)) return;
  const primary = main.securityContext?.["runAsGroup"] ?? pod["runAsGroup"];
  if (![primary, pod["fsGroup"], ...groups].includes(STOCK_GROUP))
    spec.securityContext = { ...pod, supplementalGroups: [...groups, STOCK_GROUP] };
}

export function hasStockImage({ role }: PodDraft, job: Job): boolean {
  return isStockImage(imageOf(job, role));
}

export function harden(pod: PodDraft, job: Job): void {
  const isStock = hasStockImage(pod, job);
  restrict(pod, job, isStock);
  if (isStock) joinStockGroup(pod, job);
}

/** From 4.3 Spark forbids it by default, whatever the image. For executors the driver sees to that. */
export function setPrivilegeEscalation({ main }: PodDraft, { conf, spec }: Job): void {
  if (spec.driver.securityContext !== undefined || main.securityContext?.["privileged"] === true) return;
  const setting = "securityContext.allowPrivilegeEscalation";
  const asked = conf.boolean(`${K8S}.driver.${setting}`) ?? conf.boolean(`${K8S}.${setting}`);
  // Only for a version that is stated: an older image may count on sudo.
  const byDefault = spec.sparkVersion !== "" && isSparkAtLeast(spec, 4, 3) ? false : undefined;
  const allowPrivilegeEscalation = asked ?? main.securityContext?.["allowPrivilegeEscalation"] ?? byDefault;
  if (allowPrivilegeEscalation !== undefined)
    main.securityContext = { ...main.securityContext, allowPrivilegeEscalation };
}
