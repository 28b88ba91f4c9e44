import { SIZE_PATTERN } from "../../api/role-schema.ts";

const SIZE = new RegExp(SIZE_PATTERN);
const UNITS = "bkmgtp";
const MIB = 2 ** 20;

/** 64 TiB: more than any node has. Beyond it, someone has written bytes where a bare number means MiB. */
export const MAX_MIB = 2 ** 26;

/**
 * Whole MiB, rounded down, of a size in Spark's or Kubernetes' spelling. Every unit is a power of 1024:
 * whoever writes 2G for a heap means what the JVM means by it.
 */
export function parseMiB(size: string, bareUnit: "b" | "m" = "m"): number | undefined {
  const match = SIZE.exec(size);
  if (match === null) return undefined;
  const unit = match[2]?.charAt(0).toLowerCase() ?? (/b/i.test(size) ? "b" : bareUnit);
  return Math.floor((Number(match[1]) * 1024 ** UNITS.indexOf(unit)) / MIB);
}

export function parseMillicores(quantity: string): number {
  return Math.ceil(quantity.endsWith("m") ? Number(quantity.slice(0, -1)) : Number(quantity) * 1000 - 1e-6);
}
