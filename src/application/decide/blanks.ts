import { podBlanks, specBlanks } from "../../diagnosis/job.ts";
import type { Blanks } from "../../diagnosis/rules/blanks.ts";
import { parseSpec } from "../../input/parse.ts";
import { catchRefusal } from "../../input/problem.ts";
import { referencedFiles } from "../../spark/conf/properties-files.ts";
import { buildSubmission, TRIAL } from "../../spark/submission.ts";
import { specAfter } from "./out-of-memory.ts";
import type { Situation } from "./situation.ts";

/** Builds the attempt's submission again, for the sizes that it ran with. */
export function blanksOf({ app, driver, progress, settings, wantsFreshStart }: Situation): Blanks {
  const ofPod = driver ? podBlanks(driver) : {};
  const spec = parseSpec(app.spec);
  if (!spec.ok || wantsFreshStart) return ofPod;
  const built = buildSubmission({
    ...TRIAL,
    app: app.metadata,
    spec: specAfter(app, spec.value),
    files: settings.defaultProperties,
    hasUnreadFiles: referencedFiles(spec.value).length > 0,
    memoryFactors: { driver: progress.series.driverMemoryFactor, executor: progress.series.executorMemoryFactor },
    platform: settings.platform,
  });
  // A job without executors may have sizes for them that nothing else has read.
  const ofSpec = built.ok
    ? catchRefusal(() => ({ ok: true, value: specBlanks(spec.value, built.value.options.conf) }))
    : built;
  return ofSpec.ok ? { ...ofPod, ...ofSpec.value } : ofPod;
}
