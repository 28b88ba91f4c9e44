// Spark's memory and CPU arithmetic, for both roles.
import type { Role } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import { Refusal } from "../../input/problem.ts";
import { K8S, readMiB } from "../conf/conf.ts";
import { parseMillicores } from "../conf/size.ts";
import { isSparkAtLeast, type Job, type JobDraft, type Resources } from "../model/job.ts";

const DEFAULT_HEAP = "1024m";
const DEFAULT_MIN_OVERHEAD_MIB = 384;
const BASE_FACTOR_KEY = `${K8S}.memoryOverheadFactor`;

/** Reads a size and writes it back as MiB, the one spelling that Spark and the JVM both take. */
function normalizeSize({ conf }: JobDraft, key: string, bareUnit?: "b"): number | undefined {
  const mebibytes = conf.mebibytes(key, bareUnit);
  if (mebibytes !== undefined) conf.rewrite(key, `${mebibytes}m`);
  return mebibytes;
}

/** How much onOutOfMemory multiplies this role's memory by, once maxMemory is heeded. It never lowers it. */
function growth(job: JobDraft, role: Role, heapMiB: number): number {
  const maxMemory = job.spec.restartPolicy?.onOutOfMemory?.maxMemory;
  const maxMiB = maxMemory === undefined ? Infinity : readMiB(maxMemory, "spec.restartPolicy.onOutOfMemory.maxMemory");
  return Math.max(1, Math.min(job.memoryFactors?.[role] ?? 1, maxMiB / heapMiB));
}

/** What an executor's pod holds beside heap and overhead. */
function executorExtrasMiB(job: JobDraft): number {
  const offHeap = normalizeSize(job, "spark.memory.offHeap.size", "b") ?? 0;
  const python = normalizeSize(job, "spark.executor.pyspark.memory") ?? 0;
  return (job.conf.boolean("spark.memory.offHeap.enabled") ? offHeap : 0) + (job.language === "python" ? python : 0);
}

/** As it is set, or as Spark derives it from the heap. */
export function overheadMiB(
  { conf, spec }: Pick<Job, "conf"> & { spec: Pick<Spec, "sparkVersion"> },
  role: Role,
): number {
  const share = conf.factor(`spark.${role}.memoryOverheadFactor`) ?? conf.factor(BASE_FACTOR_KEY) ?? 0;
  const ownMinimumMiB = isSparkAtLeast(spec, 4, 0) ? conf.mebibytes(`spark.${role}.minMemoryOverhead`) : undefined;
  const derivedMiB = Math.trunc(share * (conf.mebibytes(`spark.${role}.memory`) ?? 0));
  return (
    conf.mebibytes(`spark.${role}.memoryOverhead`) ?? Math.max(derivedMiB, ownMinimumMiB ?? DEFAULT_MIN_OVERHEAD_MIB)
  );
}

function deriveMemory(job: JobDraft, role: Role): { requestMiB: number; limitMiB: number } {
  const { conf } = job;
  const [heapKey, overheadKey] = [`spark.${role}.memory`, `spark.${role}.memoryOverhead`];
  conf.setDefault(heapKey, DEFAULT_HEAP);
  conf.setDefault(BASE_FACTOR_KEY, job.language === "java" ? 0.1 : 0.4);
  const askedMiB = normalizeSize(job, heapKey) ?? 0;
  if (askedMiB === 0) throw new Refusal(conf.originOf(heapKey), "is less than 1 MiB; Spark needs about 512m");
  if (/^0?\.0{0,3}[1-9]\d{0,9}$/.test(conf.get(overheadKey) ?? "")) {
    const message =
      "is next to none, as a bare number means MiB; for a share of the heap, use spec.memoryOverheadFactor";
    job.warnings.push({ path: conf.originOf(overheadKey), message });
  }

  const factor = growth(job, role, askedMiB);
  const grow = (key: string): number | undefined => {
    const mebibytes = normalizeSize(job, key);
    if (mebibytes === undefined || factor === 1) return mebibytes;
    conf.set(key, `${Math.round(mebibytes * factor)}m`, "spec.restartPolicy.onOutOfMemory");
    return conf.mebibytes(key);
  };
  const heapMiB = grow(heapKey) ?? 0;
  grow(overheadKey);
  if (isSparkAtLeast(job.spec, 4, 0)) normalizeSize(job, `spark.${role}.minMemoryOverhead`);
  const overhead = overheadMiB(job, role);
  const requestMiB = heapMiB + overhead + (role === "executor" ? executorExtrasMiB(job) : 0);

  const [limit, path] = [job.spec[role].memoryLimit, `spec.${role}.memoryLimit`];
  if (limit === undefined) return { requestMiB, limitMiB: requestMiB };
  const limitMiB = Math.ceil(readMiB(limit, path) * factor);
  if (limitMiB < requestMiB && factor === 1) {
    throw new Refusal(path, `${limitMiB}Mi is less than the ${requestMiB}Mi that heap and overhead need`);
  }
  if (role === "driver" || limitMiB <= requestMiB) return { requestMiB, limitMiB: Math.max(limitMiB, requestMiB) };
  // Spark gives an executor one figure for request and limit, so the overhead is the only way to the limit.
  conf.set(overheadKey, `${overhead + limitMiB - requestMiB}m`, path);
  job.warnings.push({
    path,
    message: `also raises the request, from ${requestMiB}Mi: Spark keeps an executor's two equal`,
  });
  return { requestMiB: limitMiB, limitMiB };
}

function deviceLimits({ conf }: Job, role: Role): Record<string, string> {
  const prefix = `spark.${role}.resource.`;
  const devices = conf.under(prefix).flatMap(([key]) => /^([^.]+)\.amount$/.exec(key)?.[1] ?? []);
  return Object.fromEntries(
    devices.flatMap((device) => {
      const [amountKey, vendorKey] = [`${prefix}${device}.amount`, `${prefix}${device}.vendor`];
      const [amount, vendor] = [conf.integer(amountKey, 0), conf.get(vendorKey)];
      if (amount === 0) return [];
      if (vendor === undefined) throw new Refusal(conf.originOf(amountKey), `needs ${vendorKey}, such as nvidia.com`);
      return [[`${vendor}/${device}`, String(amount)]];
    }),
  );
}

/** For a role that runs under another manager, which does its own arithmetic. */
export function normalizeSizes(job: JobDraft, role: Role): void {
  for (const key of ["memory", "memoryOverhead"]) normalizeSize(job, `spark.${role}.${key}`);
  if (role === "executor") executorExtrasMiB(job);
}

/** What the role's Spark container asks for. Also rewrites its sizes in the properties. */
export function deriveResources(job: JobDraft, role: Role): Resources {
  const { conf } = job;
  const { requestMiB, limitMiB } = deriveMemory(job, role);
  conf.setDefault(`spark.${role}.cores`, 1);
  const cores = String(conf.integer(`spark.${role}.cores`, 1));
  const limitKey = `${K8S}.${role}.limit.cores`;
  const [cpuRequest, cpuLimit] = [conf.cpu(`${K8S}.${role}.request.cores`) ?? cores, conf.cpu(limitKey)];
  if (cpuLimit !== undefined && parseMillicores(cpuLimit) < parseMillicores(cpuRequest)) {
    throw conf.refusal(limitKey, `is less than the CPU request, ${cpuRequest}; lower spec.${role}.coreRequest`);
  }
  return {
    requests: { cpu: cpuRequest, memory: `${requestMiB}Mi` },
    limits: { ...(cpuLimit && { cpu: cpuLimit }), memory: `${limitMiB}Mi`, ...deviceLimits(job, role) },
  };
}
