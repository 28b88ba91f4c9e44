// spark-submit as a pure function: a request in, Kubernetes objects out. Each stage has a folder, and changes no input.
import { LABEL } from "../api/names.ts";
import { catchRefusal, type Parsed } from "../input/problem.ts";
import { inScheduleWords } from "../input/schedule-words.ts";
import type { SubmitRequest } from "./model/job.ts";
import { type Submission, toObjects } from "./objects/objects.ts";
import { resolveOptions } from "./options/options.ts";
import { buildPods } from "./pod/pods.ts";
import { deriveProperties } from "./properties/derive.ts";
import { withPodWarnings } from "./checks/pods.ts";
import { checkJob } from "./checks/job.ts";
import { withMeantField } from "./checks/meant-fields.ts";
import { checkPodFields } from "./checks/pod-fields.ts";
import { findProblems } from "./checks/spec.ts";

/** Stands for the ids that only a real submission has. */
export const NO_ID = "00000000-0000-0000-0000-000000000000";
export const TRIAL = { submissionId: NO_ID, submitTimeMs: 0 };

function runStages(request: SubmitRequest): Parsed<Submission> {
  const problems = findProblems(request);
  if (problems.length > 0) return { ok: false, problems };
  return catchRefusal(() => {
    const job = resolveOptions(request);
    const checked = checkJob(job);
    const configured = deriveProperties(checked);
    const pods = buildPods(configured);
    return checkPodFields(request.spec, toObjects(withPodWarnings(configured, pods), pods));
  });
}

export function buildSubmission(request: SubmitRequest): Parsed<Submission> {
  const built = runStages(request);
  if (!built.ok) return { ok: false, problems: built.problems.map((problem) => withMeantField(problem, request.spec)) };
  if (request.app.labels?.[LABEL.scheduleName] === undefined) return built;
  // Nobody wrote a run: what it is warned of is mended in its schedule.
  return { ok: true, value: { ...built.value, warnings: built.value.warnings.map(inScheduleWords) } };
}
