// One pass over one application. It takes the steps that `decide` names, and holds no policy of its own.
import { randomUUID } from "node:crypto";
import { type Application, stateOf } from "../../api/application.ts";
import { REMOTE_JOB_FINALIZER } from "../../api/names.ts";
import { APPLICATION } from "../../api/resources.ts";
import type { Attempt } from "../../api/status-schema.ts";
import { explainApiError } from "../../diagnosis/submission.ts";
import { isTransient } from "../../kube/errors.ts";
import { changeFinalizers } from "../../kube/finalizers.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { applicationPath, podPath } from "../../kube/model/paths.ts";
import { writeStatus } from "../../kube/status.ts";
import { wasMadeFor } from "../decide/altered.ts";
import { decide } from "../decide/decide.ts";
import type { Facts, Step } from "../decide/facts.ts";
import { isOwnPod } from "../decide/own-pods.ts";
import { SpecFacts } from "../decide/spec-facts.ts";
import { isTerminalState } from "../decide/status.ts";
import { eventsBetween } from "../view/events.ts";
import { trimApplication } from "../view/trim.ts";
import { readEvents, readLog, readSecrets } from "./evidence.ts";
import { keepLog } from "./keep-log.ts";
import { launch } from "./launch.ts";
import { patchPods, refusalOf, reportRefusal, withPods } from "./pod-actions.ts";
import { announce, type Ports, subjectOf } from "./ports.ts";
import { readEditedFiles } from "./properties-files.ts";
import { reattach, stopRemoteJob } from "./remote-pods.ts";
import { deleteLeftovers } from "./removal.ts";
import { reown } from "./reown.ts";
import { scanLog } from "./scan-log.ts";

// Several times the longest real pass. It turns a decision that never rests into an error with back-off.
const MAX_STEPS = 60;
// The steps that write, and have no answer of their own to a refusal.
const REFUSABLE: Step["kind"][] = ["confirmDriver", "stopRemoteJob", "hold", "deleteApplication"];

/** The facts after a step, or undefined if the pass is over because the application has changed under it. */
type After = Facts | undefined;
type WriteStatus = Extract<Step, { kind: "writeStatus" }>;

async function record(facts: Facts, ports: Ports, app: Application, step: WriteStatus): Promise<After> {
  const { status, job } = step;
  const answer = await writeStatus(ports.client, APPLICATION, app, status);
  // The watch brings whatever came between, and with it another pass.
  if (answer === undefined) return undefined;
  const written = trimApplication(answer);
  ports.applications.remember(written);
  ports.onWritten(written);
  ports.jobMetrics.onStatus(app, status, Date.now());

  const { state } = status.applicationState;
  const reason = status.diagnosis?.reason;
  const isNews = state !== stateOf(app) || reason !== app.status?.diagnosis?.reason;
  ports.log[isNews ? "info" : "debug"]({ ...subjectOf(written), state, reason }, "status recorded");
  for (const notice of eventsBetween(app.status, status)) announce(ports, app, notice);

  const isNewAttempt =
    status.submissionID !== app.status?.submissionID && status.attempts?.at(-1)?.podUID === undefined;
  const known = isNewAttempt ? { pods: facts.pods, arrivedMs: facts.arrivedMs, job, hasAskedForDriver: true } : facts;
  return { ...known, app: written, departed: [], debouncedSinceMs: undefined, isCurrent: true };
}

async function confirmApplication(facts: Facts, ports: Ports, key: string): Promise<After> {
  const [namespace, name] = key.split("/");
  const live = await ports.client.find<Application>(applicationPath(namespace, name));
  return live?.metadata.resourceVersion === facts.app?.metadata.resourceVersion
    ? { ...facts, isCurrent: true }
    : undefined;
}

async function confirmDriver(facts: Facts, ports: Ports, app: Application, attempt: Attempt): Promise<Facts> {
  const pod = await ports.client.find<Pod>(podPath({ namespace: app.metadata.namespace, name: attempt.podName }));
  const isOfAttempt = pod !== undefined && (pod.metadata.uid === attempt.podUID || wasMadeFor(pod, app, attempt));
  const own = pod && (isOfAttempt || isOwnPod(pod, app)) ? pod : undefined;
  const driverUid = isOfAttempt ? pod.metadata.uid : undefined;
  // The application must be vouched for after this read, or a finished attempt could pass for one that never began.
  return {
    ...withPods(facts, ports, new Map([[attempt.podName, own]])),
    driverUid,
    hasAskedForDriver: true,
    isCurrent: false,
  };
}

function afterFailure(error: unknown, step: Step, facts: Facts): Facts {
  if (!REFUSABLE.includes(step.kind)) throw error;
  const refusal = refusalOf(error, facts);
  if (step.kind === "hold" && step.isHeld) return { ...facts, obstacle: explainApiError(refusal, isTransient(error)) };
  return { ...facts, refusal };
}

async function take(step: Exclude<Step, { kind: "rest" }>, facts: Facts, ports: Ports, key: string): Promise<After> {
  if (step.kind === "confirmApplication") return confirmApplication(facts, ports, key);
  if (step.kind === "patchPods") return patchPods(facts, ports, key, step.actions);
  const { app } = facts;
  if (app === undefined) return undefined;
  switch (step.kind) {
    case "writeStatus":
      return record(facts, ports, app, step);
    case "confirmDriver":
      return confirmDriver(facts, ports, app, step.attempt);
    case "readEvents": {
      const events = await readEvents(ports.client, step.pod);
      return { ...facts, events: { ...facts.events, [step.pod.metadata.uid]: events } };
    }
    case "readLog":
      return { ...facts, log: await readLog(ports, step.pod) };
    case "scanLog":
      return { ...facts, scans: await scanLog(ports, app, step) };
    case "remember":
      return { ...facts, scans: step.scans };
    case "readExecutorLog": {
      const log = await readLog(ports, step.pod);
      return { ...facts, executorLogs: { ...facts.executorLogs, [step.pod.metadata.uid]: log } };
    }
    case "keepLog":
      await keepLog(ports, app, step);
      return { ...facts, keptLogs: [...(facts.keptLogs ?? []), step.pod.metadata.uid] };
    case "readSecrets":
      return { ...facts, secrets: await readSecrets(ports, app) };
    case "readFiles":
      return { ...facts, files: await readEditedFiles(ports.client, app) };
    case "launch":
    case "reattach": {
      const result = await (step.kind === "launch"
        ? launch(ports, app, step.attempt, facts.job)
        : reattach(ports, app, step.attempt, step.task));
      if (result.kind !== "created") return { ...facts, obstacle: result };
      ports.log.info({ ...subjectOf(app), pod: step.attempt.podName }, "driver created");
      const { pod, warnings } = result;
      return withPods(
        { ...facts, warnings, driverUid: pod.metadata.uid },
        ports,
        new Map([[step.attempt.podName, pod]]),
      );
    }
    case "stopRemoteJob":
      return { ...facts, stopping: await stopRemoteJob(ports, app, step.attempt) };
    case "hold": {
      const ours = [REMOTE_JOB_FINALIZER];
      const answer = await changeFinalizers(ports.client, app, ours, step.isHeld ? ours : []);
      // Taking the last finalizer off an application that is being deleted removes it.
      if (answer === undefined || app.metadata.deletionTimestamp) return undefined;
      ports.applications.remember(trimApplication(answer));
      ports.onWritten(answer);
      return { ...facts, app: trimApplication(answer) };
    }
    case "deleteLeftovers":
      // What stays is collected with the application, so it holds up no verdict.
      await deleteLeftovers(ports.client, app, step.attempt, step.scope).catch((error: unknown) =>
        announce(ports, app, { type: "Warning", reason: "CleanupRefused", message: refusalOf(error, facts) }),
      );
      return { ...facts, deletedLeftovers: step.scope };
    case "reown":
      // The watch brings the annotation, and with it another pass.
      return (await reown(ports.client, app)) ? undefined : { ...facts, hasReowned: true };
    case "deleteApplication": {
      const { name, namespace, uid, resourceVersion } = app.metadata;
      await ports.client.deleteIf(applicationPath(namespace, name), { uid, resourceVersion }, "Background");
      ports.log.info(subjectOf(app), "time to live is over");
      return undefined;
    }
  }
}

/** The cache keeps an unchanged spec the same object from version to version. */
function specFactsOf(app: Application, known: SpecFacts | undefined, { settings }: Ports): SpecFacts {
  return known && known.app.spec === app.spec ? known : new SpecFacts(app, settings);
}

function remember(key: string, ports: Ports, facts: Facts, specFacts: SpecFacts | undefined): void {
  const [known, cached, state] = [ports.records.get(key), ports.applications.get(key), facts.app && stateOf(facts.app)];
  // More executors may have gone during the pass.
  const departed = [...facts.departed, ...(known.departed ?? [])];
  ports.records.update(key, {
    arrivedMs: cached && cached.status === undefined ? known.arrivedMs : undefined,
    specFacts: cached && !isTerminalState(state ?? "") ? specFacts : undefined,
    departed: departed.length > 0 ? departed : undefined,
    // A log may be read before RUNNING is written.
    scans: state === "SUBMITTED" || state === "RUNNING" ? facts.scans : undefined,
    debouncedSinceMs: facts.debouncedSinceMs,
  });
}

/** Returns when to come again even if nothing changes. */
export async function reconcile(key: string, ports: Ports, isLastPass = false): Promise<number | undefined> {
  const known = ports.records.get(key);
  const { arrivedMs, departed = [], scans, debouncedSinceMs } = known;
  const pods = ports.pods.group(key);
  let facts: Facts = { app: ports.applications.get(key), arrivedMs, pods, departed, scans, debouncedSinceMs };
  let { specFacts } = known;
  if (known.departed) ports.records.update(key, { departed: undefined });
  try {
    for (let steps = 0; steps < MAX_STEPS; steps++) {
      const { app } = facts;
      const [nowMs, ui, isUiComing] = [Date.now(), app && ports.uiOf(app), app && ports.isUiComing(app)];
      specFacts = app && specFactsOf(app, specFacts, ports);
      const step = decide(facts, {
        nowMs,
        submissionId: randomUUID(),
        settings: ports.settings,
        specFacts,
        ui,
        isUiComing,
        isLastPass,
        foundAppIds: ports.records.get(key).foundAppIds,
      });
      if (step.kind === "rest") {
        reportRefusal(facts, ports, key);
        facts = step.isDebounced
          ? { ...facts, debouncedSinceMs: facts.debouncedSinceMs ?? nowMs }
          : { ...facts, debouncedSinceMs: undefined, departed: [] };
        return step.untilMs;
      }
      const after = await take(step, facts, ports, key).catch((error: unknown) => afterFailure(error, step, facts));
      if (after === undefined) return undefined;
      facts = after;
    }
    throw new Error(`The application did not come to rest in ${MAX_STEPS} steps`);
  } finally {
    remember(key, ports, facts, specFacts);
  }
}
