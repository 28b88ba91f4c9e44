// A job whose result could not be written must not start.
import type { Problem } from "../../input/problem.ts";

// etcd takes 1.5 MiB for an object, unless it was told otherwise.
const MAX_SPEC_BYTES = 1_500_000;

export function findExcess(spec: unknown): Problem | undefined {
  const bytes = Buffer.byteLength(JSON.stringify(spec));
  if (bytes <= MAX_SPEC_BYTES) return undefined;
  const sizes = `has a size of ${bytes} bytes, and above ${MAX_SPEC_BYTES} etcd has no room for its status`;
  return { path: "spec", message: `${sizes}; move large values into files` };
}
