// A run that its schedule has made small must not spend its retries at a size that has failed.
import type { Application } from "../../api/application.ts";
import { ANNOTATION } from "../../api/names.ts";
import type { Attempt } from "../../api/status-schema.ts";
import { hasReason, type Reason } from "../../diagnosis/reasons.ts";
import { type AttemptInput, type Layers, type ResolvedJob, resolveJob, TRIAL } from "../../job/resolve.ts";
import { parseMiB } from "../../spark/conf/size.ts";
import { fieldsOf, parseJson, textOf } from "../../text/json.ts";

export const MEMORY_FIELDS = ["memory", "memoryOverhead"] as const;
export type MemoryField = (typeof MEMORY_FIELDS)[number];
/** "unknown": executors or their Python workers failed the attempt, perhaps for want of memory. */
export type Shortage = MemoryField | "unknown";

const REASONS: Record<MemoryField, Reason> = { memory: "ExecutorOutOfHeap", memoryOverhead: "ExecutorOOMKilled" };

/** What its executors ran out of, also if the job got over it. */
export function ranOutOf({ diagnosis, lastExecutorFailure }: Attempt): Shortage[] {
  const proven = MEMORY_FIELDS.filter((field) =>
    [diagnosis, lastExecutorFailure].some((cause) => hasReason(cause, REASONS[field])),
  );
  return proven.length === 0 && hasReason(diagnosis, "ExecutorsFailing", "PythonWorkerCrashed") ? ["unknown"] : proven;
}

/** The spec of the attempt that follows those. By default, of the latest. */
export function specAfter({ metadata, spec, status }: Application, earlier = status?.attempts?.slice(0, -1)): unknown {
  const annotation = metadata.annotations?.[ANNOTATION.afterOutOfMemory];
  if (annotation === undefined) return spec;
  const [larger, executor] = [fieldsOf(parseJson(annotation)), { ...fieldsOf(fieldsOf(spec)["executor"]) }];
  for (const shortage of earlier?.flatMap(ranOutOf) ?? []) {
    for (const field of MEMORY_FIELDS) {
      const size = textOf(fieldsOf(larger[shortage])[field]) ?? "";
      // Someone may have raised it by hand meanwhile.
      if ((parseMiB(size) ?? 0) > (parseMiB(String(executor[field])) ?? Infinity)) executor[field] = size;
    }
  }
  return { ...fieldsOf(spec), executor };
}

/** The job of the latest attempt, with the memory that earlier failures have added. */
export function resolveLatest(app: Application, layers: Layers, ids: AttemptInput = TRIAL): ResolvedJob {
  const { driverMemoryFactor: driver, executorMemoryFactor: executor } = app.status?.series ?? {};
  const described = { metadata: app.metadata, spec: specAfter(app) };
  return resolveJob(described, layers, { ...ids, memoryFactors: { driver, executor } });
}
