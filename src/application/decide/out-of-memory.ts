// A run that its schedule has made small must not spend its retries at a size that has failed.
import type { Application } from "../../api/application.ts";
import { ANNOTATION } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import type { Attempt } from "../../api/status-schema.ts";
import { hasReason, type Reason } from "../../diagnosis/reasons.ts";
import { parseMiB } from "../../spark/conf/size.ts";
import { fieldsOf, parseJson, textOf } from "../../text/json.ts";

export type MemoryField = "memory" | "memoryOverhead";

const REASONS: [MemoryField, Reason[]][] = [
  ["memory", ["ExecutorOutOfHeap"]],
  ["memoryOverhead", ["ExecutorOOMKilled", "PythonWorkerCrashed"]],
];

/** What its executors ran out of, also if the job got over it. */
export function provenOutOf({ diagnosis, lastExecutorFailure }: Attempt): MemoryField[] {
  return REASONS.flatMap(([field, reasons]) =>
    [diagnosis, lastExecutorFailure].some((cause) => hasReason(cause, ...reasons)) ? field : [],
  );
}

/** Executors that fail a job without saying why may have lacked either. */
export function ranOutOf(attempt: Attempt): MemoryField[] {
  const proven = provenOutOf(attempt);
  return proven.length === 0 && hasReason(attempt.diagnosis, "ExecutorsFailing")
    ? ["memory", "memoryOverhead"]
    : proven;
}

/** The spec of the attempt that follows those. By default, of the latest. */
export function specAfter(
  { metadata, status }: Application,
  spec: Spec,
  earlier = status?.attempts?.slice(0, -1),
): Spec {
  const annotation = metadata.annotations?.[ANNOTATION.afterOutOfMemory];
  if (annotation === undefined) return spec;
  const [larger, executor] = [fieldsOf(parseJson(annotation)), { ...spec.executor }];
  for (const field of earlier?.flatMap(ranOutOf) ?? []) {
    const size = textOf(larger[field]) ?? "";
    // Someone may have raised it by hand meanwhile.
    if ((parseMiB(size) ?? 0) > (parseMiB(String(executor[field])) ?? Infinity)) executor[field] = size;
  }
  return { ...spec, executor };
}
