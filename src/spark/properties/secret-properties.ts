// spec.sparkConfFrom: which properties may come from a Secret.
import { Refusal } from "../../input/problem.ts";
import type { JobDraft } from "../model/job.ts";

// Spark copies these into executors' pods, onto command lines or into its log; or they shape the pods themselves.
const WOULD_LEAK =
  /^spark\.(kubernetes|driver|executor|executorEnv|submit|app|master|jars|files|archives|auth\w*|rpc|network|redaction|ssl\.rpc|ssl(?!.*Password))(\.|$)/;

export function reserveSecretProperties({ spec, conf }: JobDraft): void {
  const names = (spec.sparkConfFrom ?? []).map(({ name }) => name);
  for (const [index, name] of names.entries()) {
    const path = `spec.sparkConfFrom[${index}].name`;
    if (!/^spark\.\S+$/.test(name)) throw new Refusal(path, `must be a property that starts with "spark."`);
    if (WOULD_LEAK.test(name)) {
      throw new Refusal(
        path,
        `Spark would show ${name} in pods or logs; use env with a secretKeyRef, or mount the Secret`,
      );
    }
    conf.delete(name);
  }
}
