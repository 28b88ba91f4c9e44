// spec.sizing: from a schedule and its recent runs to status.sizing, and from that to a run.
import { asStored, toSeconds } from "../../api/conditions.ts";
import { ANNOTATION } from "../../api/names.ts";
import {
  type ExecutorSizes,
  type PastRun,
  type Schedule,
  type ScheduleSpec,
  scheduleSpecSchema,
  type ScheduleStatus,
} from "../../api/schedule-schema.ts";
import { MEMORY_FIELDS, type Shortage } from "../../application/decide/out-of-memory.ts";
import { catchRefusal, Refusal } from "../../input/problem.ts";
import type { ResolvedJob } from "../../job/resolve.ts";
import type { Sizes } from "../../job/sizes.ts";
import type { Notice } from "../../kube/model/objects.ts";
import { fieldsOf, isSameJson } from "../../text/json.ts";
import { afterRunningOut, type Bounds, clamp, QUANTITIES, resize } from "./resize.ts";
import { boundsOf, fromStored, sizesOf, toStored } from "./sizes.ts";

export interface SizingPlan {
  asked: Sizes;
  bounds: Bounds;
  isApplied: boolean;
  /** When this changes, what was learnt no longer holds. */
  observedTemplate: string;
}

const NOTHING_TO_SIZE =
  "has nothing to size: it needs executors on Kubernetes, with their memory or instances in the template rather than in a file, and no memoryLimit";
const IN_DOUBT = "Nothing shrinks, since the history server lacks part of";

export function readSizing({ sizing, template }: ScheduleSpec, job: ResolvedJob): SizingPlan | undefined {
  if (sizing === undefined) return undefined;
  const asked = sizesOf(job) ?? {};
  if (QUANTITIES.every((quantity) => asked[quantity] === undefined)) throw new Refusal("spec.sizing", NOTHING_TO_SIZE);
  const cores = template.executor.cores ?? template.sparkConf?.["spark.executor.cores"] ?? 1;
  const observedTemplate = JSON.stringify({ ...toStored(asked), cores: Number(cores) });
  return { asked, bounds: boundsOf(sizing, asked), isApplied: sizing.mode === "Apply", observedTemplate };
}

export function decideSizing(
  { metadata, status = {} }: Schedule,
  plan: SizingPlan,
  recentRuns: PastRun[],
  { nowMs, hasHistory }: { nowMs: number; hasHistory: boolean },
): { sizing: ScheduleStatus["sizing"]; notices: Notice[] } {
  const { asked, observedTemplate } = plan;
  const known = status.sizing?.observedTemplate === observedTemplate ? status.sizing : undefined;
  // Runs from before sizing was turned on had the template's sizes too, and count.
  const since = known?.since ?? toSeconds(status.sizing ? nowMs : 0);
  const runs = recentRuns
    .filter(({ startTime, executor }) => executor && Date.parse(startTime) >= Date.parse(since))
    .map(({ name, executor, ranOutOf = [], peaks }) => ({ name, had: fromStored(executor), ranOutOf, peaks }));
  const wasMeasured = ({ submissionID }: PastRun): boolean =>
    status.recentRuns?.some((past) => past.submissionID === submissionID && past.peaks) ?? false;
  const hasNews =
    metadata.generation !== status.observedGeneration || recentRuns.some((past) => past.peaks && !wasMeasured(past));
  const { sizes, changes } = resize({ ...plan, current: known ? fromStored(known) : asked, runs, hasNews });

  const isReset = status.sizing && !known && !isSameJson(fromStored(status.sizing), asked);
  const said = [...(isReset ? ["the template's sizes have changed, so sizing starts from those"] : []), ...changes];
  const waiting = hasHistory
    ? "No run has called for a change"
    : "The operator has no history server, so nothing shrinks";
  const truncated = runs.findLast(({ peaks }) => peaks?.isTruncated);
  const inDoubt = truncated && `${IN_DOUBT} ${truncated.name}, whose report says why`;
  const earlier = known?.reason.startsWith(IN_DOUBT) ? undefined : known?.reason;
  const reason = said.length > 0 ? said.join("; ") : (inDoubt ?? earlier ?? waiting);
  const notice = (message: string): Notice => ({
    type: "Normal",
    reason: plan.isApplied ? "Resized" : "SizeAdvised",
    message,
  });
  return { sizing: { ...toStored(sizes), reason, observedTemplate, since }, notices: said.map(notice) };
}

/** The spec of the next run, and its annotations. From the schedule alone, as `run-now` knows no more. */
export function sizedRun({ metadata, spec, status }: Schedule): {
  spec: unknown;
  annotations?: Record<string, string>;
} {
  const sizing = scheduleSpecSchema.shape.sizing.safeParse(spec.sizing).data;
  const isCurrent = status?.scheduleState === "Scheduled" && status.observedGeneration === metadata.generation;
  if (sizing?.mode !== "Apply" || !isCurrent || status.sizing === undefined) return { spec: spec.template };
  const [sizes, asked] = [fromStored(status.sizing), fromStored(JSON.parse(status.sizing.observedTemplate))];
  const bounds = catchRefusal(() => boundsOf(sizing, asked));
  if (!bounds.ok) return { spec: spec.template };
  const after = (shortage: Shortage): ExecutorSizes => {
    const [memory, memoryOverhead] = MEMORY_FIELDS.map(
      (field) => sizes[field] && clamp(afterRunningOut(shortage, field, sizes, asked), bounds.value[field]),
    );
    return toStored({ memory, memoryOverhead });
  };
  const larger = { memory: after("memory"), memoryOverhead: after("memoryOverhead"), unknown: after("unknown") };
  const template = fieldsOf(spec.template);
  const executor = { ...fieldsOf(template["executor"]), ...asStored(toStored(sizes)) };
  const annotations = { [ANNOTATION.afterOutOfMemory]: JSON.stringify(larger) };
  return { spec: { ...template, executor }, annotations };
}
