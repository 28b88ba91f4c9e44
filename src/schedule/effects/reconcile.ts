// One pass over one schedule. It takes the steps that `decideSchedule` names.
import type { Application } from "../../api/application.ts";
import { withoutDefaultStatus } from "../../api/default-status.ts";
import { LABEL, RUN_FINALIZER } from "../../api/names.ts";
import { SCHEDULE } from "../../api/resources.ts";
import type { Peaks, Schedule } from "../../api/schedule-schema.ts";
import type { Ports } from "../../application/effects/ports.ts";
import { maskSecretsOf } from "../../diagnosis/secret-references.ts";
import type { KubeClient } from "../../kube/client.ts";
import { hasStatus, unless } from "../../kube/errors.ts";
import type { List, Notice } from "../../kube/model/objects.ts";
import { applicationPath, resourcePath } from "../../kube/model/paths.ts";
import { isRefusal } from "../../kube/refusal.ts";
import { writeStatus } from "../../kube/status.ts";
import type { Store } from "../../runtime/store.ts";
import { shorten } from "../../text/shorten.ts";
import { decideSchedule, type ScheduleFacts, type ScheduleStep } from "../decide/decide.ts";

const MAX_STEPS = 30;

export interface SchedulePorts extends Ports {
  schedules: Store<Schedule>;
  /** By the key of a schedule, and then by submission id: peaks that its status has yet to take in. */
  measured: Map<string, Map<string, Peaks>>;
}

async function confirm(key: string, { client }: Ports): Promise<ScheduleFacts> {
  const [namespace, name] = key.split("/");
  // The runs first: one is let go only after the status has passed it, so the later read cannot be behind the earlier.
  const { items } = await client.get<List<Application>>(applicationPath(namespace), {
    labelSelector: `${LABEL.scheduleName}=${name}`,
  });
  const schedule = await client.find<Schedule>(resourcePath(SCHEDULE, namespace, name));
  return {
    schedule: schedule && withoutDefaultStatus(schedule),
    runs: items.map(withoutDefaultStatus),
    isCurrent: true,
  };
}

function announce({ recorder, log }: Ports, { metadata }: Schedule, notice: Notice): void {
  recorder.record({ ...SCHEDULE, metadata }, notice);
  log.info({ namespace: metadata.namespace, schedule: metadata.name, reason: notice.reason }, "event recorded");
}

export async function releaseRun(client: KubeClient, run: Application): Promise<void> {
  const { name, namespace, resourceVersion, finalizers } = run.metadata;
  const metadata = { resourceVersion, finalizers: finalizers?.filter((finalizer) => finalizer !== RUN_FINALIZER) };
  await unless([404, 409], client.patch(applicationPath(namespace, name), { metadata }));
}

function describeRefusal(what: string, { schedule }: ScheduleFacts, error: Error): string {
  return shorten(`the API server refuses ${what}: ${maskSecretsOf(schedule?.spec.template, error.message)}`, 1000);
}

/** A run that may not be released or deleted holds up no other. */
function afterFailure(error: unknown, step: ScheduleStep, facts: ScheduleFacts): ScheduleFacts {
  if (isRefusal(error) && step.kind === "release")
    return { ...facts, releaseRefusal: describeRefusal("to take our finalizer off a run", facts, error) };
  if (isRefusal(error) && step.kind === "remove")
    return { ...facts, removalRefusal: describeRefusal("to delete a run", facts, error) };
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
  const confirmed = async (): Promise<ScheduleFacts> => ({
    ...facts,
    refusal: undefined,
    ...(await confirm(key, ports)),
  });
  if (step.kind === "confirm") return confirmed();
  if (step.kind === "release") {
    await releaseRun(client, step.run);
    return confirmed();
  }
  if (schedule === undefined) return undefined;
  switch (step.kind) {
    case "writeStatus": {
      const written = await writeStatus<Schedule>(client, SCHEDULE, schedule, step.status);
      if (written) for (const notice of step.notices) announce(ports, schedule, notice);
      return written && { ...facts, schedule: written };
    }
    case "start":
      try {
        const run = await client.create<Application>(applicationPath(schedule.metadata.namespace), step.run);
        return { ...facts, runs: [...facts.runs, withoutDefaultStatus(run)] };
      } catch (error) {
        if (!isRefusal(error) && !hasStatus(error, 409)) throw error;
        // After an answer that was lost, the run that stands in the way is this very one.
        return { ...(await confirmed()), refusal: describeRefusal("the run", facts, error) };
      }
    case "remove":
      for (const { name, namespace, uid, resourceVersion } of step.runs.map((run) => run.metadata)) {
        const path = applicationPath(namespace, name);
        const message = `Deleted ${name}, to start the next run`;
        // From the history goes only what was seen to have ended. In the foreground, a run stays until its driver is gone.
        if (step.why === "history") await client.deleteIf(path, { uid, resourceVersion });
        else if (await client.deleteIf(path, { uid }, "Foreground"))
          announce(ports, schedule, { type: "Normal", reason: "RunReplaced", message });
      }
      return confirmed();
  }
}

/** Returns when to come again even if nothing changes. */
export async function reconcileSchedule(key: string, ports: SchedulePorts): Promise<number | undefined> {
  let facts: ScheduleFacts | undefined = {
    schedule: ports.schedules.get(key),
    runs: ports.applications.group(key),
    measured: ports.measured.get(key),
  };
  for (let steps = 0; facts && steps < MAX_STEPS; steps++) {
    const step = decideSchedule(facts, Date.now(), ports.settings);
    if (step.kind === "rest") return step.untilMs;
    const before: ScheduleFacts = facts;
    facts = await take(step, before, ports, key).catch((error: unknown) => afterFailure(error, step, before));
  }
  // A schedule of seconds may never come to rest, and must let others have a turn.
  return facts && Date.now();
}
