// Warnings that need the finished pods.
import { type Problem, quote } from "../../input/problem.ts";
import { foresee } from "../foreseen/foresee.ts";
import { type ConfiguredJob, hasKnownVersion, isSparkAtLeast, type Job } from "../model/job.ts";
import type { Pods } from "../pod/pods.ts";
import { findDifferences } from "./differences.ts";
import { findHidden } from "./hidden.ts";
import { filesOf } from "./job-files.ts";
import { findLostFiles } from "./lost-files.ts";
import { findMistakes } from "./mistakes.ts";
import { findUnusedForms } from "./unused-forms.ts";

function findUntestedVersion({ spec }: Job): Problem[] {
  const isUntested = !isSparkAtLeast(spec, 3, 5) || (hasKnownVersion(spec) && isSparkAtLeast(spec, 5, 0));
  const message = `${quote("", spec.sparkVersion)} is run, but Firesteel is made and tested for Spark 3.5 and 4.x`;
  return isUntested ? [{ path: "spec.sparkVersion", message }] : [];
}

export function withPodWarnings(job: ConfiguredJob, pods: Pods): ConfiguredJob {
  const [{ driver, executor }, files] = [pods, filesOf(job)];
  const found = [
    ...findUntestedVersion(job),
    ...[driver, executor ?? []].flat().flatMap((pod) => findHidden(job, pod, files)),
    ...findMistakes(job, files),
    ...findUnusedForms(job, driver, files),
    ...findDifferences(job, pods),
    ...findLostFiles(job, driver),
  ];
  // Those that doom the job come first, as only so many are shown.
  return { ...job, warnings: [...foresee(job, pods), ...job.warnings, ...found] };
}
