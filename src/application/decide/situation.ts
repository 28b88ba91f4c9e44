// The facts, sorted into what the decisions ask about.
import type { Application } from "../../api/application.ts";
import { asStored, warningsOf } from "../../api/conditions.ts";
import { ANNOTATION } from "../../api/names.ts";
import type { Attempt, Diagnosis, Series } from "../../api/status-schema.ts";
import { hasReason, withSentence } from "../../diagnosis/reasons.ts";
import { explainProblems } from "../../diagnosis/submission.ts";
import { inAuthorsWords } from "../../diagnosis/words/author.ts";
import { describeProblem, errorsOf, type Problem, warningsIn } from "../../input/problem.ts";
import { type AcceptedJob, type ResolvedJob, resolveJob } from "../../job/resolve.ts";
import { isDriver } from "../../kube/model/pod-state.ts";
import { K8S } from "../../spark/conf/conf.ts";
import { driverPodName } from "../../spark/model/names.ts";
import { isSameJson } from "../../text/json.ts";
import { readProgress } from "./adopt.ts";
import { explainAlteration } from "./altered.ts";
import { debounceMs } from "./debounce.ts";
import { weighEdit, withAcceptedSpec } from "./edits.ts";
import type { Context, Facts, Step } from "./facts.ts";
import { explainRefusedEdit, foreseenHarm } from "./harmful-edit.ts";
import { withFoundIds } from "./history.ts";
import { isOwnPod, type OwnPods, sortPods } from "./own-pods.ts";
import { explainSidecars, findRunningSidecars, type RunningSidecars, sidecarsAwaitedUntilMs } from "./sidecars.ts";
import { type Controls, SpecFacts } from "./spec-facts.ts";
import { type Progress, toStatus } from "./status.ts";

const VALID_TOO_LATE = {
  path: "spec",
  message: "was refused when it was applied, and is valid now; edit it or rerun it",
};

export interface Situation extends Context, OwnPods {
  facts: Facts;
  app: Application;
  controls: Controls;
  specFacts: SpecFacts;
  /** Only of a generation that has not been accepted yet. */
  job: ResolvedJob | undefined;
  progress: Progress;
  /** The latest. */
  attempt: Attempt | undefined;
  /** What is wrong with the spec as it is now. */
  problems: Problem[];
  /** A valid edit or a rerun asks for a new series. */
  wantsFreshStart: boolean;
  wantsKill: boolean;
  /** An edit cannot be checked until the properties files are read. */
  needsFiles: boolean;
}

/** A new application is resolved as its first attempt, so that the launch need not do it again. */
function resolveSpec(app: Application, { settings, submissionId, nowMs }: Context): ResolvedJob {
  const first = app.status ? undefined : resolveJob(app, settings, { submissionId, submitTimeMs: nowMs });
  // The words of a refusal must not change from pass to pass.
  return first?.ok ? first : resolveJob(app, settings);
}

/** The job of the attempt that would begin now, if that is what has been resolved. */
export function resolvedAttempt({ job, submissionId }: Situation): AcceptedJob | undefined {
  const built = job?.ok && job.submission.job;
  return built && built.submissionId === submissionId && !built.hasUnreadFiles ? job : undefined;
}

/** Those of the spec when it is accepted, and then those of each launch, which has also read the properties files. */
function currentWarnings(situation: Situation, { series }: Progress): string[] {
  const { app, facts, job } = situation;
  const isNewlyAccepted = series.generation !== app.status?.series?.generation;
  const found = facts.warnings ?? (isNewlyAccepted ? warningsIn(job ?? resolveSpec(app, situation)) : undefined);
  return found?.map(describeProblem) ?? warningsOf(app.status);
}

function isRequested(app: Application, request: "kill" | "rerun", { series }: Progress): boolean {
  const value = app.metadata.annotations?.[ANNOTATION[request]];
  return Boolean(value) && value !== series[request];
}

/** A generation is checked once, so that neither a stricter nor a more lenient release disturbs an application. */
function weighSpec(
  app: Application,
  progress: Progress,
  { files }: Facts,
  context: Context,
): { series: Series; problems: Problem[]; job?: ResolvedJob; edit?: ReturnType<typeof weighEdit> } {
  const { generation } = app.metadata;
  const { series } = progress;
  if (generation === series.generation)
    return { series: withAcceptedSpec(series, app, context.settings), problems: [] };

  const job = resolveSpec(app, context);
  const isInsisted = isRequested(app, "rerun", progress);
  const staysRefused = generation === series.refusedGeneration && !isInsisted;
  const isGuarded = staysRefused || (progress.state === "RUNNING" && !isInsisted);
  const found = job.ok && isGuarded ? foreseenHarm(app, series, job.findings) : errorsOf(job);
  const problems = found.length === 0 && staysRefused ? [VALID_TOO_LATE] : found;
  if (problems.length > 0) return { series: { ...series, refusedGeneration: generation }, problems };
  const edit = weighEdit(app, progress, context.settings, files);
  return {
    series: edit === "changesNothing" ? withAcceptedSpec(series, app, context.settings) : series,
    problems,
    job,
    edit,
  };
}

export function assess(app: Application, facts: Facts, context: Context): Situation {
  const anyDriver = facts.pods.find((pod) => isDriver(pod) && isOwnPod(pod, app));
  const stored = readProgress(app, anyDriver, context.nowMs);
  const progress = context.foundAppIds ? { ...stored, attempts: withFoundIds(stored.attempts, context) } : stored;
  const attempt = progress.attempts.at(-1);
  const { driver, alteration, executors, stalePods } = sortPods(app, attempt, facts.pods, facts.driverUid);

  const { series, problems, job, edit } = weighSpec(app, progress, facts, context);
  const specFacts = context.specFacts ?? new SpecFacts(app, context.settings);

  return {
    facts,
    app,
    controls: specFacts.controls,
    specFacts,
    job,
    progress: { ...progress, series },
    attempt,
    driver,
    executors,
    stalePods,
    alteration,
    problems,
    needsFiles: edit === "needsFiles",
    wantsFreshStart: edit === "changesPods" || (problems.length === 0 && isRequested(app, "rerun", progress)),
    wantsKill: isRequested(app, "kill", progress),
    // Last, because Node 20 is many times slower to add fields after a spread.
    ...context,
  };
}

/** Elsewhere there are no executor pods, and Spark makes up its own application id. */
export function isOnKubernetes({ controls }: Situation): boolean {
  return ["", "k8s"].includes(controls.master?.trim() ?? "");
}

export function podNameOf({ app, controls }: Situation): string {
  return driverPodName(app.metadata.name, controls);
}

export function keepsExecutors({ controls, driver }: Situation): boolean {
  // The annotation covers properties files; the spec covers drivers that another operator made.
  if (driver?.metadata.annotations?.[ANNOTATION.keepExecutors]) return true;
  const property = controls.sparkConf?.[`${K8S}.executor.deleteOnTermination`]?.trim().toLowerCase();
  return !(controls.executor.deleteOnTermination ?? property !== "false");
}

/** With what outranks the diagnosis that a decision has given, and without what is no longer true. */
function currentDiagnosis(
  { app, driver, problems }: Situation,
  { diagnosis, attempts, state }: Progress,
  sidecars: RunningSidecars | undefined,
): Diagnosis | undefined {
  const attempt = attempts.at(-1);
  const stored = app.status?.diagnosis;
  // By it alone, a restored application is known to wait.
  const restored = [diagnosis, stored].find((each) => hasReason(each, "Restored"));
  if (state === "SUSPENDED" && restored) return restored;
  // A remote job that cannot be stopped holds up all else, and only its diagnosis says how to go on.
  if (problems.length > 0 && attempt !== undefined && !hasReason(diagnosis, "RemoteJobNotStopped"))
    return attempt.outcome === "Refused" ? explainProblems("InvalidSpec", problems) : explainRefusedEdit(problems);
  const isOutdated = hasReason(diagnosis, "EditRefused", "Restored", "SidecarRunning", "SidecarFailed");
  const own = isOutdated ? attempt?.diagnosis : diagnosis;
  const hasSucceeded = state === "SUCCEEDING" || state === "COMPLETED";
  const lost = hasReason(stored, "OutputLost") ? stored : undefined;
  return own ?? (hasSucceeded ? (lost ?? explainSidecars(driver, sidecars, stored)) : undefined);
}

/** It goes with any other trouble of a live attempt, of which it may be the cause. */
function withAlteration(
  diagnosis: Diagnosis | undefined,
  { driver, alteration }: Situation,
  attempt?: Attempt,
): Diagnosis | undefined {
  const altered = driver && attempt?.outcome === undefined ? explainAlteration(driver, alteration) : undefined;
  if (altered === undefined || diagnosis?.message.includes(altered.message)) return diagnosis;
  return diagnosis && !hasReason(diagnosis, "PodAltered") ? withSentence(diagnosis, altered.message) : altered;
}

/** The step that writes the changes, if they make a difference; otherwise a rest until the earliest of the given times. */
export function writeStatus(
  situation: Situation,
  changes: Partial<Progress> = {},
  ...wakeTimesMs: (number | undefined)[]
): Step {
  const { app, driver, nowMs, ui } = situation;
  const progress = { ...situation.progress, ...changes };
  const attempt = progress.attempts.at(-1);
  const sidecars = findRunningSidecars(driver, attempt, nowMs);
  progress.diagnosis = withAlteration(currentDiagnosis(situation, progress, sidecars), situation, attempt);
  const { readyWhen } = situation.controls;
  const warnings = currentWarnings(situation, progress);
  const status = toStatus(inAuthorsWords(progress, app.metadata, app.status), {
    app,
    nowMs,
    ui,
    readyWhen,
    warnings,
    sidecars,
    isOnKubernetes: isOnKubernetes(situation),
  });
  const timesMs = [...wakeTimesMs, sidecarsAwaitedUntilMs(driver, attempt)];
  const untilMs = Math.min(...timesMs.map((ms) => (ms !== undefined && ms > nowMs ? ms : Infinity)));
  if (isSameJson(status, app.status)) return untilMs === Infinity ? { kind: "rest" } : { kind: "rest", untilMs };
  const waitMs = situation.isLastPass ? 0 : debounceMs(app.status, status, situation.isUiComing);
  const dueMs = (situation.facts.debouncedSinceMs ?? nowMs) + waitMs;
  if (waitMs === 0 || nowMs >= dueMs) return { kind: "writeStatus", status: asStored(status) };
  return { kind: "rest", untilMs: Math.min(untilMs, dueMs), isDebounced: true };
}
