// What a spec asks for its executors, and the bounds that a schedule sets around that.
import type { ExecutorSizes, Sizing } from "../../api/schedule-schema.ts";
import { Refusal } from "../../input/problem.ts";
import type { ResolvedJob } from "../../job/resolve.ts";
import type { Sizes } from "../../job/sizes.ts";
import { formatSize } from "../../report/units.ts";
import { MIN_HEAP_MIB, MIN_OVERHEAD_MIB } from "../../report/usage.ts";
import { readMiB } from "../../spark/conf/conf.ts";
import { parseMiB } from "../../spark/conf/size.ts";
import type { Bounds, Quantity } from "./resize.ts";

// Below this, Spark refuses to start an executor.
const LEAST_HEAP_MIB = 450;

export function fromStored({ memory = "", memoryOverhead = "", instances }: ExecutorSizes = {}): Sizes {
  return { memory: parseMiB(memory), memoryOverhead: parseMiB(memoryOverhead), instances };
}

export function toStored({ memory, memoryOverhead, instances }: Sizes): ExecutorSizes {
  const format = (mebibytes: number | undefined): string | undefined =>
    mebibytes === undefined ? undefined : formatSize(mebibytes);
  return { memory: format(memory), memoryOverhead: format(memoryOverhead), instances };
}

/** Without what we cannot see or must not change. Undefined if it has no executor pods. */
export function sizesOf(job: ResolvedJob): Sizes | undefined {
  if (!job.ok || job.submission.job.master.kind !== "kubernetes") return undefined;
  const sizes = job.sizes("executor");
  // A limit fixes the pod's size, whatever its parts are.
  const isFree = job.submission.job.spec.executor.memoryLimit === undefined;
  return isFree ? sizes : { ...sizes, memory: undefined, memoryOverhead: undefined };
}

/** A bound that is not given gives way to one that is. Throws a Refusal for two that contradict each other. */
export function boundsOf(sizing: Sizing, { memory = 0, memoryOverhead = 0, instances = 1 }: Sizes): Bounds {
  const range = (name: Capitalize<Quantity>, usualMin: number, usualMax: number): Bounds[Quantity] => {
    const [min, max] = (["min", "max"] as const).map((end) => {
      const [given, path] = [sizing[`${end}${name}`], `spec.sizing.${end}${name}`];
      const size = given === undefined ? undefined : readMiB(given, path);
      if (name === "Memory" && size !== undefined && size < LEAST_HEAP_MIB)
        throw new Refusal(path, `is less than the ${LEAST_HEAP_MIB}m that Spark needs`);
      return size;
    });
    if ((min ?? 0) > (max ?? Infinity)) throw new Refusal(`spec.sizing.min${name}`, `is more than max${name}`);
    return { min: min ?? Math.min(usualMin, max ?? usualMax), max: max ?? Math.max(usualMax, min ?? 0) };
  };
  const heap = range("Memory", Math.min(MIN_HEAP_MIB, memory), memory);
  const growth = memory > 0 ? Math.max(1, heap.max / memory) : 1;
  return {
    memory: heap,
    memoryOverhead: range(
      "MemoryOverhead",
      Math.min(MIN_OVERHEAD_MIB, memoryOverhead),
      Math.floor(memoryOverhead * growth),
    ),
    instances: range("Instances", 1, instances),
  };
}
