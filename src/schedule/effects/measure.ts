// Asks the operator's own history server what a schedule's runs needed. No run ever waits for this.
import type { PastRun, Peaks } from "../../api/schedule-schema.ts";
import { HistoryClient, HistoryError, HistoryUnreachable } from "../../history/client.ts";
import { nextTryMs, readAttempt, readRun } from "../../history/read.ts";
import { catchRefusal } from "../../input/problem.ts";
import { peaksOf } from "../../report/usage.ts";
import { awaitsPeaks } from "../decide/recent-runs.ts";
import type { SchedulePorts } from "./reconcile.ts";

// Longer than a week, so that a weekly run's figures outlast an outage.
const TIMEOUT_MS = 8 * 24 * 60 * 60_000;

async function measure(client: HistoryClient, { history }: PastRun): Promise<Peaks | undefined> {
  const appId = history?.appId ?? "";
  const attempt = await readAttempt(client, appId);
  const run = attempt?.completed ? await readRun(client, appId, attempt) : undefined;
  return run && (catchRefusal(() => peaksOf(run)).value ?? {});
}

/** Returns when to come again. `onMeasured` wakes the schedule. */
export async function measureRuns(
  key: string,
  ports: SchedulePorts,
  onMeasured: () => void,
): Promise<number | undefined> {
  const [schedule, server] = [ports.schedules.get(key), ports.settings.platform?.historyServer];
  const awaited = schedule?.status?.sizing ? (schedule.status.recentRuns ?? []).filter(awaitsPeaks) : [];
  const known = [...(ports.scheduleRecords.get(key).measured ?? [])].filter(([id]) =>
    awaited.some((past) => past.submissionID === id),
  );
  const measured = new Map(known);
  if (server === undefined || awaited.length === 0) return ports.scheduleRecords.update(key, { measured: undefined });
  ports.scheduleRecords.update(key, { measured });

  const retryMsOf = ({ endTime }: PastRun): number | undefined => nextTryMs(endTime, Date.now(), TIMEOUT_MS);
  const open = awaited.filter((past) => !measured.has(past.submissionID) && retryMsOf(past));
  for (const past of open) {
    try {
      const peaks = await measure(new HistoryClient(server), past);
      if (peaks === undefined) continue;
      measured.set(past.submissionID, peaks);
      onMeasured();
    } catch (error) {
      if (!(error instanceof HistoryError)) throw error;
      ports.log.warn({ schedule: key, run: past.name, error: error.message }, "a run could not be measured");
      if (error instanceof HistoryUnreachable) break;
    }
  }
  const timesMs = open.filter((past) => !measured.has(past.submissionID)).flatMap((past) => retryMsOf(past) ?? []);
  return timesMs.length > 0 ? Math.min(...timesMs) : undefined;
}
