// What a job is, from an application and the layers of defaults below it. The operator and every command ask only this.
import { LABEL, type Role } from "../api/names.ts";
import { parseSpec } from "../input/parse.ts";
import { asError, asWarning, catchRefusal, type Finding, type Parsed } from "../input/problem.ts";
import { inScheduleWords } from "../input/schedule-words.ts";
import { checkJob } from "../spark/checks/job.ts";
import { withMeantField } from "../spark/checks/meant-fields.ts";
import { checkPodFields } from "../spark/checks/pod-fields.ts";
import { withPodWarnings } from "../spark/checks/pods.ts";
import { findExcess } from "../spark/checks/spec-size.ts";
import { findProblems } from "../spark/checks/spec.ts";
import { type PropertiesFile, referencedFiles } from "../spark/conf/properties-files.ts";
import type { Job, SubmitRequest } from "../spark/model/job.ts";
import type { Platform } from "../spark/model/platform.ts";
import { type Submission, toObjects } from "../spark/objects/objects.ts";
import { resolveOptions } from "../spark/options/options.ts";
import { buildPods } from "../spark/pod/pods.ts";
import { deriveProperties } from "../spark/properties/derive.ts";
import { type Demand, demandOf } from "./demand.ts";
import { restartHashOf } from "./restart-hash.ts";
import { type Sizes, sizesOf } from "./sizes.ts";

/** Stands for the ids that only a stored application and a real attempt have. */
export const NO_ID = "00000000-0000-0000-0000-000000000000";
export const TRIAL = { submissionId: NO_ID, submitTimeMs: 0 };

/** An application as it was written or stored. */
export interface Described {
  metadata: Omit<SubmitRequest["app"], "uid"> & { uid?: string };
  spec: unknown;
}

/** What an installation sets for every job. */
export interface Defaults {
  defaultProperties: PropertiesFile[];
  platform?: Platform;
}

/** What ranks below an application's own fields, lowest first. */
export interface Layers extends Defaults {
  /** The properties files that the spec names, once they have been read. */
  files?: PropertiesFile[];
  /** Some layer is out of sight, so what it might supply is not demanded. By default: the files have not been read. */
  isIncomplete?: boolean;
}

/** What differs from one attempt to the next. */
export type AttemptInput = Pick<SubmitRequest, "submissionId" | "submitTimeMs" | "memoryFactors">;

interface Resolution {
  /** The errors of a job that is refused, or else its warnings. */
  findings: Finding[];
  demand(): Demand;
}

export interface AcceptedJob extends Resolution {
  ok: true;
  /** The objects, and in `job.conf` each property with its origin. */
  submission: Submission;
  sizes(role: Role): Sizes;
  /** Changes exactly when the pods of this attempt would. Undefined while a layer is out of sight. */
  restartHash(): string | undefined;
}

export type ResolvedJob = AcceptedJob | (Resolution & { ok: false });

function toRequest({ metadata, spec: given }: Described, layers: Layers, attempt: AttemptInput): Parsed<SubmitRequest> {
  const spec = parseSpec(given);
  if (!spec.ok) return spec;
  const excess = findExcess(given);
  if (excess) return { ok: false, problems: [excess] };
  const request = {
    app: { uid: NO_ID, ...metadata },
    spec: spec.value,
    files: [...layers.defaultProperties, ...(layers.files ?? [])],
    hasUnreadFiles: layers.isIncomplete ?? (layers.files === undefined && referencedFiles(spec.value).length > 0),
    platform: layers.platform,
    ...attempt,
  };
  const problems = findProblems(request);
  return problems.length > 0 ? { ok: false, problems } : { ok: true, value: request };
}

/** The rest of spark-submit's work. Each stage has a folder in `spark`, and changes no input. */
function build(job: Job): Submission {
  const configured = deriveProperties(checkJob(job));
  const pods = buildPods(configured);
  return toObjects(withPodWarnings(configured, pods), pods);
}

export function resolveJob(app: Described, layers: Layers, attempt: AttemptInput = TRIAL): ResolvedJob {
  const request = toRequest(app, layers, attempt);
  const job = request.ok ? catchRefusal(() => resolveOptions(request.value)) : request;
  const objects = job.ok ? catchRefusal(() => build(job.value)) : job;
  const built = objects.ok ? checkPodFields(objects.value) : objects;
  // Also of a refused job, which another operator may have started.
  const demand = (): Demand => demandOf(job.value);
  if (!built.ok)
    return { ok: false, findings: built.problems.map((each) => asError(withMeantField(each, app.spec))), demand };
  const submission = built.value;
  // Nobody wrote a run: what it is warned of is mended in its schedule.
  const isRun = app.metadata.labels?.[LABEL.scheduleName] !== undefined;
  return {
    ok: true,
    findings: submission.warnings.map((each) => asWarning(isRun ? inScheduleWords(each) : each)),
    demand,
    submission,
    sizes: (role) => sizesOf(submission.job, role),
    restartHash: () => (submission.job.hasUnreadFiles ? undefined : restartHashOf(submission)),
  };
}
