// An application in one row, for lists.
import type { Application } from "../../api/application.ts";
import { wantedIn } from "../../diagnosis/running-executors.ts";
import { shorten } from "../../text/shorten.ts";

export interface Summary {
  namespace: string;
  name: string;
  state: string;
  attempts: number;
  /** Running, of those that are running or pending, or that a diagnosis says there should be. */
  executors: string;
  createdMs: number;
  /** Of the latest attempt. Without an end, it is under way. */
  startMs: number | undefined;
  endMs: number | undefined;
  reason: string;
  message: string;
}

const UNDER_WAY = ["SUBMITTED", "RUNNING", "UNKNOWN"];

function spanOf(status: Application["status"]): Pick<Summary, "startMs" | "endMs"> {
  const startMs = Date.parse(status?.lastSubmissionAttemptTime ?? "") || undefined;
  if (UNDER_WAY.includes(status?.applicationState?.state ?? "")) return { startMs, endMs: undefined };
  const attempt = status?.attempts?.findLast(({ submissionID }) => submissionID === status.submissionID);
  const endMs = Date.parse(attempt?.endTime ?? status?.terminationTime ?? "") || undefined;
  // To the millisecond, like its end. kubeflow/spark-operator records no end for an attempt that it interrupts.
  const exactMs = startMs && attempt ? Date.parse(attempt.startTime) : startMs;
  return { startMs: endMs && exactMs, endMs };
}

export function summarize({ metadata, status }: Application): Summary {
  const states = Object.values(status?.executorState ?? {});
  const [running = 0, pending = 0] = ["RUNNING", "PENDING"].map(
    (wanted) => states.filter((state) => state === wanted).length,
  );
  const wanted = Math.max(running + pending, wantedIn(status?.diagnosis));
  return {
    namespace: metadata.namespace,
    name: metadata.name,
    state: metadata.deletionTimestamp ? "DELETING" : status?.applicationState?.state || "NEW",
    attempts: status?.executionAttempts ?? 0,
    executors: wanted > 0 ? `${running}/${wanted}` : "",
    createdMs: Date.parse(metadata.creationTimestamp),
    ...spanOf(status),
    reason: status?.diagnosis?.reason ?? "",
    message: shorten(status?.diagnosis?.message ?? "", 200),
  };
}
