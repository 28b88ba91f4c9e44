// spec.sparkConfFrom: which properties may come from a Secret.
import { Refusal } from "../../input/problem.ts";
import type { JobDraft } from "../model/job.ts";
import { mayComeFromSecret } from "./secret-sources.ts";

export function reserveSecretProperties({ spec, conf, master }: JobDraft): void {
  const names = (spec.sparkConfFrom ?? []).map(({ name }) => name);
  for (const [index, name] of names.entries()) {
    const path = `spec.sparkConfFrom[${index}].name`;
    if (!/^spark\.\S+$/.test(name)) throw new Refusal(path, `must be a property that starts with "spark."`);
    if (!mayComeFromSecret(name, master)) {
      throw new Refusal(
        path,
        `Spark would show ${name} in pods or logs; use env with a secretKeyRef, or mount the Secret`,
      );
    }
    conf.delete(name);
  }
}
