// One pass over one schedule. It takes the steps that `decideSchedule` names.
import type { Application } from "../../api/application.ts";
import { withoutDefaultStatus } from "../../api/default-status.ts";
import { LABEL, RUN_FINALIZER } from "../../api/names.ts";
import { SCHEDULE } from "../../api/resources.ts";
import type { Peaks, Schedule } from "../../api/schedule-schema.ts";
import type { Ports } from "../../application/effects/ports.ts";
import { trimApplication, trimMetadata } from "../../application/view/trim.ts";
import { maskSecretsOf } from "../../diagnosis/secret-references.ts";
import { hasStatus } from "../../kube/errors.ts";
import { changeFinalizers, patchMetadata } from "../../kube/finalizers.ts";
import type { Notice } from "../../kube/model/objects.ts";
import { applicationPath, resourcePath } from "../../kube/model/paths.ts";
import { isRefusal } from "../../kube/refusal.ts";
import { writeStatus } from "../../kube/status.ts";
import type { Records } from "../../runtime/records.ts";
import type { Store } from "../../runtime/store.ts";
import { shorten } from "../../text/shorten.ts";
import { decideSchedule } from "../decide/decide.ts";
import type { ScheduleFacts, ScheduleStep } from "../decide/facts.ts";
import { type Reading, readSchedule } from "../decide/reading.ts";
import { ownerOfRuns } from "../decide/runs.ts";
import type { RunLists } from "./run-lists.ts";

const MAX_STEPS = 30;

/** All that the operator remembers of a schedule between passes. */
export interface ScheduleRecord {
  /** A reading resolves a whole job, and a start takes a dozen steps. `source` is all that it depends on. */
  read: { source: string; reading: Reading };
  /** By submission id: peaks that its status has yet to take in. */
  measured: Map<string, Peaks>;
  /** The latest due time that this process has started. */
  started: { uid: string; dueMs: number };
}

export interface SchedulePorts extends Ports {
  schedules: Store<Schedule>;
  scheduleRecords: Records<ScheduleRecord>;
  runLists: RunLists;
  isBusy(): boolean;
}

/** Takes in what the API server has said of a run: undefined for one that is gone. */
function withRun(facts: ScheduleFacts, name: string, run: Application | undefined): ScheduleFacts {
  const others = facts.runs.filter(({ metadata }) => metadata.name !== name);
  const checked = { ...facts.checked, names: [...(facts.checked?.names ?? []), name] };
  return { ...facts, checked, runs: run ? [...others, trimApplication(run)] : others };
}

async function readRuns(facts: ScheduleFacts, { client }: Ports, key: string, names: string[]): Promise<ScheduleFacts> {
  const [namespace, schedule] = key.split("/");
  let known = facts;
  for (const name of names) {
    const found = await client.find<Application>(applicationPath(namespace, name));
    known = withRun(known, name, found?.metadata.labels?.[LABEL.scheduleName] === schedule ? found : undefined);
  }
  // A run is let go only after the status has passed it, so a schedule that is read later cannot be behind these.
  return { ...known, isCurrent: false };
}

async function compareRuns(
  facts: ScheduleFacts,
  ports: SchedulePorts,
  key: string,
  sinceMs: number,
): Promise<ScheduleFacts> {
  const [namespace = "", schedule = ""] = key.split("/");
  const { askedMs, versions } = ports.runLists.since(namespace, sinceMs);
  const listed = (await versions).get(schedule) ?? new Map<string, string>();
  const cached = new Map(facts.runs.map(({ metadata }) => [metadata.name, metadata.resourceVersion]));
  const names = [...new Set([...listed.keys(), ...cached.keys()])].filter(
    (name) => listed.get(name) !== cached.get(name),
  );
  return readRuns({ ...facts, checked: { names: facts.checked?.names ?? [], listedMs: askedMs } }, ports, key, names);
}

function announce({ recorder, log }: Ports, { metadata }: Schedule, notice: Notice): void {
  recorder.record({ ...SCHEDULE, metadata }, notice);
  log.info({ namespace: metadata.namespace, schedule: metadata.name, reason: notice.reason }, "event recorded");
}

function describeRefusal(what: string, { schedule }: ScheduleFacts, error: Error): string {
  return shorten(`the API server refuses ${what}: ${maskSecretsOf(schedule?.spec.template, error.message)}`, 1000);
}

/** A run that may not be released, adopted or deleted holds up no other. */
function afterFailure(error: unknown, step: ScheduleStep, facts: ScheduleFacts): ScheduleFacts {
  if (isRefusal(error) && step.kind === "release")
    return { ...facts, releaseRefusal: describeRefusal("to take our finalizer off a run", facts, error) };
  if (isRefusal(error) && step.kind === "remove")
    return { ...facts, removalRefusal: describeRefusal("to delete a run", facts, error) };
  if (isRefusal(error) && step.kind === "adopt")
    return { ...facts, adoptionRefusal: describeRefusal("to give a run its owner back", facts, error) };
  throw error;
}

/** Undefined if the pass is over, because something has changed under it and the watch will say so. */
async function take(
  step: Exclude<ScheduleStep, { kind: "rest" }>,
  facts: ScheduleFacts,
  ports: SchedulePorts,
  key: string,
): Promise<ScheduleFacts | undefined> {
  const { client } = ports;
  const { schedule } = facts;
  const afterPatch = (
    known: ScheduleFacts,
    { metadata }: Application,
    answer?: Application,
  ): ScheduleFacts | Promise<ScheduleFacts> => {
    if (answer === undefined) return readRuns(known, ports, key, [metadata.name]);
    ports.applications.report(trimApplication(answer));
    return withRun(known, metadata.name, answer);
  };
  if (step.kind === "confirm") {
    const [namespace, name] = key.split("/");
    const found = await client.find<Schedule>(resourcePath(SCHEDULE, namespace, name));
    // What was known of the runs is of no use to a later schedule of that name.
    if (found && schedule && found.metadata.uid !== schedule.metadata.uid) return undefined;
    const isSame = found?.metadata.resourceVersion === schedule?.metadata.resourceVersion;
    return isSame
      ? { ...facts, isCurrent: true }
      : { ...facts, isCurrent: true, refusal: undefined, schedule: found && withoutDefaultStatus(found) };
  }
  if (step.kind === "readRuns") return readRuns(facts, ports, key, step.names);
  if (step.kind === "compareRuns") return compareRuns(facts, ports, key, step.sinceMs);
  if (step.kind === "release")
    return afterPatch(facts, step.run, await changeFinalizers(client, step.run, [RUN_FINALIZER]));
  if (schedule === undefined) return undefined;
  let known = facts;
  switch (step.kind) {
    case "writeStatus": {
      const written = await writeStatus<Schedule>(client, SCHEDULE, schedule, step.status);
      if (written === undefined) return undefined;
      ports.schedules.report({ ...written, metadata: trimMetadata(written.metadata) });
      for (const notice of step.notices) announce(ports, schedule, notice);
      const isSameRun = step.status.nextRun === schedule.status?.nextRun;
      return { ...facts, schedule: written, refusal: isSameRun ? facts.refusal : undefined };
    }
    case "start":
      try {
        const run = await client.create<Application>(applicationPath(schedule.metadata.namespace), step.run);
        ports.scheduleRecords.update(key, { started: { uid: schedule.metadata.uid, dueMs: step.dueMs } });
        ports.applications.report(trimApplication(run));
        return withRun(facts, run.metadata.name, run);
      } catch (error) {
        if (!isRefusal(error) && !hasStatus(error, 409)) throw error;
        // After an answer that was lost, the run that stands in the way is this very one.
        known = await readRuns(facts, ports, key, [step.run.metadata.name]);
        return { ...known, refusal: describeRefusal("the run", facts, error) };
      }
    case "adopt":
      for (const run of step.runs)
        known = await afterPatch(
          known,
          run,
          await patchMetadata(client, run, { ownerReferences: ownerOfRuns(schedule) }),
        );
      return known;
    case "remove":
      for (const { name, namespace, uid, resourceVersion } of step.runs.map((run) => run.metadata)) {
        const path = applicationPath(namespace, name);
        const message = `Deleted ${name}, to start the next run`;
        // From the history goes only what was seen to have ended. In the foreground, a run stays until its driver is gone.
        const isGone = step.why === "history" && (await client.deleteIf(path, { uid, resourceVersion }));
        if (step.why === "replaced" && (await client.deleteIf(path, { uid }, "Foreground")))
          announce(ports, schedule, { type: "Normal", reason: "RunReplaced", message });
        known = isGone ? withRun(known, name, undefined) : await readRuns(known, ports, key, [name]);
      }
      return known;
  }
}

function readingOf(key: string, schedule: Schedule | undefined, ports: SchedulePorts): Reading | undefined {
  if (schedule === undefined) return ports.scheduleRecords.update(key, { read: undefined });
  const [{ read }, source] = [
    ports.scheduleRecords.get(key),
    JSON.stringify([schedule.metadata.labels, schedule.spec]),
  ];
  const reading = read?.source === source ? read.reading : readSchedule(schedule, ports.settings);
  ports.scheduleRecords.update(key, { read: { source, reading } });
  return reading;
}

/** Returns when to come again even if nothing changes. */
export async function reconcileSchedule(key: string, ports: SchedulePorts): Promise<number | undefined> {
  const schedule = ports.schedules.get(key);
  const records = ports.scheduleRecords;
  if (records.get(key).started?.uid !== schedule?.metadata.uid) records.update(key, { started: undefined });
  let facts: ScheduleFacts | undefined = {
    schedule,
    runs: ports.applications.group(key),
    checked: { names: [] },
    measured: records.get(key).measured,
    isBusy: ports.isBusy(),
    startedMs: records.get(key).started?.dueMs,
  };
  for (let steps = 0; facts && steps < MAX_STEPS; steps++) {
    const step = decideSchedule(
      { reading: readingOf(key, facts.schedule, ports), ...facts },
      Date.now(),
      ports.settings,
    );
    if (step.kind === "rest") return step.untilMs;
    const before: ScheduleFacts = facts;
    facts = await take(step, before, ports, key).catch((error: unknown) => afterFailure(error, step, before));
  }
  // A schedule of seconds may never come to rest, and must let others have a turn.
  return facts && Date.now();
}
