import { type JobFacts, jobPlaceholders, podPlaceholders } from "../../diagnosis/job.ts";
import { resolveLatest } from "./out-of-memory.ts";
import type { Situation } from "./situation.ts";

/** Resolves the attempt's job again, for the sizes and the settings that it ran with. */
export function jobFactsOf({ app, driver, settings, wantsFreshStart }: Situation): Omit<JobFacts, "secrets"> {
  const ofPod = driver ? podPlaceholders(driver) : {};
  const job = wantsFreshStart ? undefined : resolveLatest(app, settings);
  return job?.ok
    ? { placeholders: { ...ofPod, ...jobPlaceholders(job) }, setup: job.submission.job }
    : { placeholders: ofPod };
}
