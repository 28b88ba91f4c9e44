// A driver pod that lacks what we gave it: a webhook has edited it, someone has by hand, or it comes from a backup.
import type { Application } from "../../api/application.ts";
import { ANNOTATION, LABEL, RESULT_FINALIZER } from "../../api/names.ts";
import { APPLICATION, controlledBy } from "../../api/resources.ts";
import type { Attempt, Diagnosis } from "../../api/status-schema.ts";
import { diagnose } from "../../diagnosis/reasons.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { hasOwner, isOwnerless } from "../../kube/model/owned.ts";
import { isDeleting } from "../../kube/model/pod-state.ts";
import { attemptNames } from "../../spark/model/names.ts";

const UNWATCHED = "Firesteel cannot watch that pod, and asks for it from time to time";

/** What is not as we made it. */
export interface Alteration {
  labels: Record<string, string>;
  lacksOwner: boolean;
  isWatched: boolean;
}

function trackingLabels({ metadata }: Application, attempt: Attempt): Record<string, string> {
  return {
    [LABEL.appName]: metadata.name,
    [LABEL.launchedByOperator]: "true",
    [LABEL.submissionId]: attempt.submissionID,
    [LABEL.role]: "driver",
  };
}

/** Whether the watch brings its changes to this application. */
export function isWatched({ metadata: { labels = {} } }: Pod, application: string): boolean {
  return labels[LABEL.launchedByOperator] === "true" && labels[LABEL.appName] === application;
}

/** For a whole pod of the attempt's name. Whatever became of its metadata, it mounts the attempt's ConfigMap. */
export function wasMadeFor(pod: Pod, { metadata }: Application, attempt: Attempt): boolean {
  const { configMap } = attemptNames(metadata.name, attempt.submissionID);
  const isOurs = hasOwner(pod, metadata.uid) || isOwnerless(pod);
  return isOurs && JSON.stringify(pod.spec.volumes ?? []).includes(`"${configMap}"`);
}

export function findAlteration(driver: Pod, app: Application, attempt: Attempt): Alteration | undefined {
  const lost = Object.entries(trackingLabels(app, attempt)).filter(
    ([name, value]) => driver.metadata.labels?.[name] !== value,
  );
  const lacksOwner = !hasOwner(driver, app.metadata.uid);
  if (lost.length === 0 && !lacksOwner) return undefined;
  return { labels: Object.fromEntries(lost), lacksOwner, isWatched: isWatched(driver, app.metadata.name) };
}

/** The patch of its metadata. `isNew`: it came so from its creation, and so will its executors. */
export function mendingOf(driver: Pod, app: Application, { labels, lacksOwner }: Alteration, isNew: boolean): object {
  const lost = Object.keys(labels).join(", ");
  return {
    labels,
    ...(isNew && lost && { annotations: { [ANNOTATION.lostLabels]: lost } }),
    ...(lacksOwner && { ownerReferences: controlledBy(APPLICATION, app.metadata) }),
    ...(isNew && !isDeleting(driver) && { finalizers: [RESULT_FINALIZER] }),
  };
}

function named(labels: string): string {
  return `${labels.includes(",") ? "labels" : "label"} ${labels}`;
}

export function explainAlteration(driver: Pod, alteration: Alteration | undefined): Diagnosis | undefined {
  const title = `Driver pod ${driver.metadata.name}`;
  const mended = driver.metadata.annotations?.[ANNOTATION.lostLabels];
  if (alteration === undefined) {
    const mending = "Firesteel has mended that pod, but cannot mend the executors";
    return mended
      ? diagnose("PodAltered", `${title} lost the ${named(mended)} as it was created. ${mending}`)
      : undefined;
  }
  const labels = Object.keys(alteration.labels).join(", ");
  const lacks = [labels && `the ${named(labels)}`, alteration.lacksOwner && "its ownerReferences"].filter(Boolean);
  return diagnose(
    "PodAltered",
    `${title} has lost ${lacks.join(" and ")}${alteration.isWatched ? "" : `. ${UNWATCHED}`}`,
  );
}

/** Our finalizer was off that pod, so it may have gone with any result. */
export function wasUnwatched(diagnosis: Diagnosis | undefined): boolean {
  return diagnosis?.message.includes(UNWATCHED) ?? false;
}
