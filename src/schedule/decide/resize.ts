// The executors' next sizes: a pure function of the last runs. Memory is in MiB.
import type { Peaks } from "../../api/schedule-schema.ts";
import type { MemoryField, Shortage } from "../../application/decide/out-of-memory.ts";
import type { Sizes } from "../../job/sizes.ts";
import { counted, formatNumber, formatSize } from "../../report/units.ts";
import { BUSY_ENOUGH, MARGIN, MIN_OVERHEAD_MIB, roundUpMiB } from "../../report/usage.ts";

export const QUANTITIES = ["memory", "memoryOverhead", "instances"] as const;
export type Quantity = (typeof QUANTITIES)[number];
export type Bounds = Record<Quantity, { min: number; max: number }>;

/** From one run to the next, a size keeps at least this share. */
const KEPT_SHARE = 0.7;
/** A smaller step down is not worth an event. */
const LEAST_STEP = 0.9;
const SATURATED = 0.9;

export interface Lesson {
  name: string;
  had: Sizes;
  ranOutOf: Shortage[];
  peaks?: Peaks;
}

export interface Question {
  current: Sizes;
  /** The template's. */
  asked: Sizes;
  bounds: Bounds;
  /** Oldest first. */
  runs: Lesson[];
  /** Advice that no run follows can go all the way at once. */
  isApplied: boolean;
  /** A run has been measured, or the spec edited. Without news nothing shrinks. */
  hasNews: boolean;
}

/** A size that something calls for. */
interface Demand {
  size: number;
  why: string;
}

export function clamp(size: number, { min, max }: Bounds[Quantity]): number {
  return Math.min(Math.max(size, min), max);
}

/** Both return to the template's, since a pod is killed by their sum. The one that ran out also doubles. */
export function afterRunningOut(shortage: Shortage, field: MemoryField, had: Sizes, asked: Sizes): number {
  const grown = (each: MemoryField): number => Math.max(each === shortage ? 2 * (had[each] ?? 0) : 0, asked[each] ?? 0);
  // A larger heap needs more beside it.
  const heapGrowth = field === "memoryOverhead" && asked.memory ? grown("memory") / asked.memory : 1;
  return Math.max(grown(field), Math.floor(heapGrowth * (asked[field] ?? 0)));
}

function peakOf({ peaks }: Lesson, quantity: Quantity): number | undefined {
  return { memory: peaks?.memoryMiB, memoryOverhead: peaks?.memoryOverheadMiB, instances: peaks?.busyExecutors }[
    quantity
  ];
}

function failureDemands({ runs, asked }: Question, field: MemoryField): Demand[] {
  return runs.flatMap((run, index) => {
    const had = run.had[field] ?? 0;
    const isAnswered = runs
      .slice(index + 1)
      .some((later) => peakOf(later, field) !== undefined && (later.had[field] ?? 0) > had);
    return run.ranOutOf.map((shortage) => {
      const atOnce = afterRunningOut(shortage, field, run.had, asked);
      const what = shortage === field ? `it at ${formatSize(had)}` : shortage;
      return {
        size: isAnswered ? Math.min(MARGIN * had, atOnce) : atOnce,
        why: shortage === "unknown" ? `the executors of ${run.name} failed` : `${run.name} ran out of ${what}`,
      };
    });
  });
}

/** What the overhead may not take of its peak must stay in the heap, whose unused part the pod can spend on it. */
function peakDemands({ runs, bounds, current }: Question, field: MemoryField): Demand[] {
  const measured = runs.filter((run) => peakOf(run, field) !== undefined);
  const mostOverhead = current.memoryOverhead === undefined ? MIN_OVERHEAD_MIB : bounds.memoryOverhead.max;
  return measured.map((run) => {
    const [peak = 0, beside = 0] = [peakOf(run, field), peakOf(run, "memoryOverhead")];
    const excess = field === "memory" ? Math.max(0, MARGIN * beside - mostOverhead) : 0;
    const more = excess > 0 ? `, with ${beside}m beside the heap` : "";
    return {
      size: MARGIN * peak + excess,
      why: `the highest need of ${counted(measured.length, "run")} is ${peak}m${more}`,
    };
  });
}

/** More are wanted only if they were all busy and had tasks waiting. Being half busy just keeps them. */
function instanceDemands({ runs, current }: Question): Demand[] {
  const measured = runs.filter((run) => peakOf(run, "instances") !== undefined);
  const busiest = Math.max(...measured.map((run) => peakOf(run, "instances") ?? 0));
  const last = measured.at(-1);
  if (last === undefined) return [];
  const [{ busyExecutors = 0, usableExecutors = 0 } = {}, had = 0] = [last.peaks, last.had.instances];
  const toKeep = {
    size: Math.min(Math.ceil(busiest / BUSY_ENOUGH), current.instances ?? 0),
    why: `at most ${formatNumber(busiest)} were busy on average, in ${counted(measured.length, "run")}`,
  };
  const toGrow = {
    size: Math.min(usableExecutors, Math.ceil(MARGIN * had)),
    why: `${last.name} kept all ${had} busy, and had more tasks`,
  };
  return busyExecutors >= SATURATED * had && usableExecutors > had ? [toKeep, toGrow] : [toKeep];
}

/** The least that one step down from a size may lead to. */
function stepDown(size: number, quantity: Quantity): number {
  return quantity === "instances" ? Math.min(size - 1, Math.ceil(KEPT_SHARE * size)) : KEPT_SHARE * size;
}

function decideOne(question: Question, quantity: Quantity, current: number): Demand {
  const { runs, isApplied, hasNews } = question;
  const round = quantity === "instances" ? Math.ceil : roundUpMiB;
  const demands =
    quantity === "instances"
      ? instanceDemands(question)
      : [...failureDemands(question, quantity), ...peakDemands(question, quantity)];
  const [need = { size: 0, why: "" }] = demands.toSorted((a, b) => b.size - a.size);
  // Each step is from a size that a run has shown to be enough, however late its figures come.
  const proof = runs.findLast((run) => peakOf(run, quantity) !== undefined);
  const proven = isApplied
    ? stepDown((proof ?? runs.at(-1))?.had[quantity] ?? question.asked[quantity] ?? 0, quantity)
    : 0;
  if (need.size > current && need.size >= proven) return { ...need, size: round(need.size) };
  if (proven > current) return { size: round(proven), why: "runs get there step by step" };

  const hasSpilled = quantity === "memory" && runs.some(({ peaks }) => peaks?.hasSpilled);
  // Whatever the other runs show, that one may have needed all that it had.
  const isInDoubt = runs.some(({ peaks }) => peaks?.isTruncated);
  const size = round(Math.max(need.size, proven, isApplied ? stepDown(current, quantity) : 0));
  const isWorthIt =
    clamp(size, question.bounds[quantity]) <= (quantity === "instances" ? current - 1 : LEAST_STEP * current);
  return hasNews && proof && !hasSpilled && !isInDoubt && isWorthIt ? { ...need, size } : { size: current, why: "" };
}

/** With a sentence for each that changes. */
export function resize(question: Question): { sizes: Sizes; changes: string[] } {
  const [sizes, changes]: [Sizes, string[]] = [{}, []];
  for (const quantity of QUANTITIES) {
    const current = question.current[quantity];
    if (current === undefined) continue;
    const wanted = decideOne(question, quantity, current);
    const size = (sizes[quantity] = clamp(wanted.size, question.bounds[quantity]));
    const format = quantity === "instances" ? String : formatSize;
    const why = [wanted.why, size !== wanted.size && "that is its bound"].filter(Boolean).join(", and ");
    if (size !== current) changes.push(`executor.${quantity} from ${format(current)} to ${format(size)}: ${why}`);
  }
  return { sizes, changes };
}
