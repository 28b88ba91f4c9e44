// The applications that a schedule starts.
import { createHash } from "node:crypto";
import { type Application, type ApplicationMetadata, latestAttempt, stateOf } from "../../api/application.ts";
import { toSeconds } from "../../api/conditions.ts";
import { API_VERSION, KIND, LABEL, MAX_NAME_LENGTH, RUN_FINALIZER } from "../../api/names.ts";
import { SCHEDULE } from "../../api/resources.ts";
import type { Schedule } from "../../api/schedule-schema.ts";
import { isTerminalState } from "../../application/decide/status.ts";
import { hasReason } from "../../diagnosis/reasons.ts";
import { isRestored, type Wanted } from "../../kube/model/owned.ts";
import { isDeleting } from "../../kube/model/pod-state.ts";
import { withOwnNames } from "./own-names.ts";
import { sizedRun } from "./sizing.ts";

const RESTORE_GRACE_MS = 30_000;

export interface Run {
  apiVersion: string;
  kind: string;
  metadata: Wanted["metadata"] & { finalizers?: string[] };
  spec: unknown;
}

function runName(scheduleName: string, suffix: string): string {
  const plain = `${scheduleName}-${suffix}`;
  if (plain.length <= MAX_NAME_LENGTH) return plain;
  const ending = `-${createHash("sha256").update(scheduleName).digest("hex").slice(0, 8)}-${suffix}`;
  return scheduleName.slice(0, MAX_NAME_LENGTH - ending.length).replace(/\.$/, "") + ending;
}

export function ownerOfRuns({ metadata: { name, uid } }: Schedule, isByHand = false): object[] {
  // Blocking may take the right to update the schedule's finalizers, which the operator has and a user has not.
  const blocking = isByHand ? {} : { blockOwnerDeletion: true };
  // Not a controller reference, as under kubeflow/spark-operator: Kueue would look for the queue on the owner.
  return [{ apiVersion: API_VERSION, kind: SCHEDULE.kind, name, uid, ...blocking }];
}

function run(schedule: Schedule, suffix: string, isByHand: boolean): Run {
  const [{ name, namespace, labels = {} }, { spec, annotations }] = [schedule.metadata, sizedRun(schedule)];
  // A new run would pass for one that was restored.
  const inherited = Object.entries(labels).filter(([key]) => !key.startsWith("velero.io/"));
  const metadata = {
    name: runName(name, suffix),
    namespace,
    labels: { ...Object.fromEntries(inherited), [LABEL.scheduleName]: name },
    annotations,
    ownerReferences: ownerOfRuns(schedule, isByHand),
    finalizers: isByHand ? undefined : [RUN_FINALIZER],
  };
  return { apiVersion: API_VERSION, kind: KIND, metadata, spec: withOwnNames(spec, suffix) };
}

/** Its name refuses a twin, and its finalizer keeps that name taken until the schedule's status has moved on. */
export function runAt(schedule: Schedule, dueMs: number): Run {
  return run(schedule, String(dueMs / 1000), false);
}

export function runByHand(schedule: Schedule, uuid: string): Run {
  return run(schedule, `now-${uuid.slice(0, 6)}`, true);
}

export function nameAt({ metadata }: Schedule, dueMs: number): string {
  return runName(metadata.name, String(dueMs / 1000));
}

/** NaN for a run that was started by hand. */
export function dueMsOf({ metadata: { name, labels } }: Application): number {
  const seconds = /\d{10}$/.exec(name)?.[0] ?? "";
  return name === runName(labels?.[LABEL.scheduleName] ?? "", seconds) ? Number(seconds) * 1000 : Number.NaN;
}

export function isUnrecorded({ metadata }: Application): boolean {
  return metadata.finalizers?.includes(RUN_FINALIZER) ?? false;
}

/** The life cycle is about to write its status, and a write of ours just now would make it start over. */
export function isBeingSubmitted(app: Application): boolean {
  const isUnderWay = stateOf(app) === "SUBMITTED" && !latestAttempt(app)?.podUID && !app.status?.diagnosis;
  return !isDeleting(app) && (isUnderWay || !stateOf(app));
}

/** It came from a backup that does not say how it ended, and does nothing until a rerun. */
export function hasUnknownEnd(app: Application): boolean {
  return stateOf(app) === "SUSPENDED" && hasReason(app.status?.diagnosis, "Restored");
}

/** Until then a restore may still bring what belongs to it: a schedule's runs, or a run's status and driver. */
export function settledMsOf({ metadata }: { metadata: ApplicationMetadata }): number {
  return Date.parse(metadata.creationTimestamp) + RESTORE_GRACE_MS;
}

export function isOver(app: Application, nowMs: number): boolean {
  return isTerminalState(stateOf(app)) || (hasUnknownEnd(app) && nowMs >= settledMsOf(app));
}

/** A restore, or a deletion with --cascade=orphan, took its owner. An application that only has the label never had one. */
export function isOrphan(app: Application): boolean {
  const { name, labels, ownerReferences = [] } = app.metadata;
  const isByHand = name === runName(labels?.[LABEL.scheduleName] ?? "", name.slice(-10)) && /-now-\w{6}$/.test(name);
  return ownerReferences.length === 0 && !isDeleting(app) && (isRestored(app) || isByHand || dueMsOf(app) > 0);
}

/** A restore gives every run a new time of creation, in the order of their names. */
export function createdAt(app: Application): string {
  const firstMs = isRestored(app) && (dueMsOf(app) || Date.parse(app.status?.attempts?.[0]?.startTime ?? ""));
  return firstMs ? toSeconds(firstMs) : app.metadata.creationTimestamp;
}
