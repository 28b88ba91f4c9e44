import { type JobFacts, podPlaceholders, specPlaceholders } from "../../diagnosis/job.ts";
import type { Placeholders } from "../../diagnosis/rules/placeholders.ts";
import { parseSpec } from "../../input/parse.ts";
import { catchRefusal } from "../../input/problem.ts";
import { referencedFiles } from "../../spark/conf/properties-files.ts";
import { buildSubmission, TRIAL } from "../../spark/submission.ts";
import { specAfter } from "./out-of-memory.ts";
import type { Situation } from "./situation.ts";

/** Builds the attempt's submission again, for the sizes and the settings that it ran with. */
export function jobOf({ app, driver, progress, settings, wantsFreshStart }: Situation): Omit<JobFacts, "secrets"> {
  const ofPod = { placeholders: driver ? podPlaceholders(driver) : {} };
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
  if (!built.ok) return ofPod;
  const setup = { spec: spec.value, conf: built.value.options.conf };
  // A job without executors may have sizes for them that nothing else has read.
  const ofSpec = catchRefusal(() => ({ ok: true, value: specPlaceholders(setup.spec, setup.conf) }));
  return { placeholders: { ...ofPod.placeholders, ...(ofSpec.ok && ofSpec.value) }, setup };
}

export function placeholdersOf(situation: Situation): Placeholders {
  return jobOf(situation).placeholders;
}
