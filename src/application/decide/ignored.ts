// What kubeflow/spark-operator left alone, as in a namespace that it did not serve. Taking over must not start it.
import type { Application, ApplicationMetadata } from "../../api/application.ts";
import type { Connect } from "../../api/connect-schema.ts";
import { ANNOTATION } from "../../api/names.ts";
import type { Schedule } from "../../api/schedule-schema.ts";
import { type Condition, STATES } from "../../api/status-schema.ts";
import { diagnose } from "../../diagnosis/reasons.ts";
import { isDeleting } from "../../kube/model/pod-state.ts";
import type { Settings } from "./facts.ts";

// The time between stopping one operator and starting the other, in which a new object is only waiting.
const MOVE_MS = 60 * 60_000;

export const LEFT_ALONE = diagnose(
  "LeftAlone",
  "It was here before Firesteel, and the earlier operator did not run it. It starts only after an edit or a rerun",
);

export interface Takeover {
  applications: Application[];
  schedules: Schedule[];
  connects: Connect[];
  nowMs: number;
  /** When our CRDs replaced another operator's, if the installation knows. */
  takenOverMs?: number;
  /** The namespaces were chosen, and so are most likely those that the other operator had. */
  hasChosenNamespaces: boolean;
}

/** The objects that have no status, and those whose status is the other operator's. We replace the latter at once. */
function sortByAuthor(takeover: Takeover): Record<"unanswered" | "theirs", ApplicationMetadata[]> {
  const all = [
    ...takeover.applications.map(({ metadata, status }) => {
      const state = status?.applicationState?.state;
      return { metadata, state, isTheirs: !status?.series && STATES.some((known) => known === state) };
    }),
    ...[
      ...takeover.schedules.map((each) => ({ ...each, state: each.status?.scheduleState })),
      ...takeover.connects.map((each) => ({ ...each, state: each.status?.state })),
    ].map(({ metadata, status, state }) => ({ metadata, state, isTheirs: state && !status?.observedGeneration })),
  ].filter((each) => !isDeleting(each));
  return {
    unanswered: all.filter(({ state }) => !state).map(({ metadata }) => metadata),
    theirs: all.filter(({ isTheirs }) => isTheirs).map(({ metadata }) => metadata),
  };
}

/** Undefined unless we are taking over. */
export function takeoverTimeOf(takeover: Takeover): number | undefined {
  return takeover.takenOverMs ?? (sortByAuthor(takeover).theirs.length > 0 ? takeover.nowMs : undefined);
}

/** By uid, from all objects as they are before our first write. Empty unless we are taking over. */
export function findIgnored(takeover: Takeover): Set<string> {
  const { unanswered, theirs } = sortByAuthor(takeover);
  const takenOverMs = takeoverTimeOf(takeover) ?? -Infinity;
  // That operator's chart serves only this one by default.
  const served = new Set(["default", ...theirs.map(({ namespace }) => namespace)]);
  const wasIgnored = ({ namespace, creationTimestamp }: ApplicationMetadata): boolean =>
    takenOverMs - Date.parse(creationTimestamp) >=
    (takeover.hasChosenNamespaces || served.has(namespace) ? MOVE_MS : 0);
  return new Set(unanswered.filter(wasIgnored).map(({ uid }) => uid));
}

interface Resource {
  metadata: ApplicationMetadata;
  status?: { observedGeneration?: number; conditions?: Condition[]; series?: { rerun?: string } };
}

/** Once its status says so, that holds until an edit or a rerun, whichever operator process reads it. */
export function isLeftAlone({ metadata, status }: Resource, { ignored }: Settings): boolean {
  if (status?.observedGeneration === undefined) return ignored?.has(metadata.uid) ?? false;
  const rerun = metadata.annotations?.[ANNOTATION.rerun];
  const isAskedFor = status.observedGeneration !== metadata.generation || (rerun && rerun !== status.series?.rerun);
  return !isAskedFor && (status.conditions ?? []).some(({ reason }) => reason === LEFT_ALONE.reason);
}
