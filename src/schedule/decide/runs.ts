// The applications that a schedule starts.
import { createHash } from "node:crypto";
import type { Application } from "../../api/application.ts";
import { API_VERSION, KIND, LABEL, MAX_NAME_LENGTH, RUN_FINALIZER } from "../../api/names.ts";
import { SCHEDULE } from "../../api/resources.ts";
import type { Schedule } from "../../api/schedule-schema.ts";
import { sizedRun } from "./sizing.ts";

export interface Run {
  apiVersion: string;
  kind: string;
  metadata: {
    name: string;
    namespace: string;
    labels: Record<string, string>;
    annotations?: Record<string, string>;
    ownerReferences: object[];
    finalizers?: string[];
  };
  spec: unknown;
}

function runName(scheduleName: string, suffix: string): string {
  const plain = `${scheduleName}-${suffix}`;
  if (plain.length <= MAX_NAME_LENGTH) return plain;
  const ending = `-${createHash("sha256").update(scheduleName).digest("hex").slice(0, 8)}-${suffix}`;
  return scheduleName.slice(0, MAX_NAME_LENGTH - ending.length).replace(/\.$/, "") + ending;
}

function run(schedule: Schedule, suffix: string, isByHand: boolean): Run {
  const [{ name, namespace, uid, labels }, { spec, annotations }] = [schedule.metadata, sizedRun(schedule)];
  // Blocking may take the right to update the schedule's finalizers, which the operator has and a user has not.
  const blocking = isByHand ? {} : { blockOwnerDeletion: true };
  // Not a controller reference, as under kubeflow/spark-operator: Kueue would look for the queue on the owner.
  const ownerReferences = [{ apiVersion: API_VERSION, kind: SCHEDULE.kind, name, uid, ...blocking }];
  const metadata = {
    name: runName(name, suffix),
    namespace,
    labels: { ...labels, [LABEL.scheduleName]: name },
    annotations,
    ownerReferences,
    finalizers: isByHand ? undefined : [RUN_FINALIZER],
  };
  return { apiVersion: API_VERSION, kind: KIND, metadata, spec };
}

/** Its name refuses a twin, and its finalizer keeps that name taken until the schedule's status has moved on. */
export function runAt(schedule: Schedule, dueMs: number): Run {
  return run(schedule, String(dueMs / 1000), false);
}

export function runByHand(schedule: Schedule, uuid: string): Run {
  return run(schedule, `now-${uuid.slice(0, 6)}`, true);
}

/** NaN for a run that was started by hand. */
export function dueMsOf({ metadata: { name, labels } }: Application): number {
  const seconds = /\d{10}$/.exec(name)?.[0] ?? "";
  return name === runName(labels?.[LABEL.scheduleName] ?? "", seconds) ? Number(seconds) * 1000 : Number.NaN;
}

export function isUnrecorded({ metadata }: Application): boolean {
  return metadata.finalizers?.includes(RUN_FINALIZER) ?? false;
}
