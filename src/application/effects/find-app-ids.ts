// Asks the operator's own history server for the ids that Spark made up, after their attempts have ended.
import type { Application } from "../../api/application.ts";
import type { Attempt } from "../../api/status-schema.ts";
import { HistoryClient, HistoryError } from "../../history/client.ts";
import { findAppId, type LogOwners, nextTryMs } from "../../history/read.ts";
import type { Ports } from "./ports.ts";

// A driver that never started Spark has no log. The commands look for themselves, however late.
const TIMEOUT_MS = 10 * 60_000;

export function attemptsWithoutId(app: Application | undefined): Attempt[] {
  return (
    app?.status?.attempts?.filter(
      ({ history, endTime, runningTime }) => history && !history.appId && endTime && runningTime,
    ) ?? []
  );
}

/** Returns when to come again. `onFound` wakes the application. */
export async function findAppIds(
  key: string,
  ports: Ports,
  owners: LogOwners,
  onFound: () => void,
): Promise<number | undefined> {
  const [awaited, server] = [attemptsWithoutId(ports.applications.get(key)), ports.settings.platform?.historyServer];
  const found = new Map(
    [...(ports.records.get(key).foundAppIds ?? [])].filter(([id]) => awaited.some((each) => each.submissionID === id)),
  );
  const retryMsOf = ({ endTime = "" }: Attempt): number | undefined => nextTryMs(endTime, Date.now(), TIMEOUT_MS);
  const open = awaited.filter((attempt) => !found.has(attempt.submissionID) && retryMsOf(attempt));
  if (server === undefined || found.size + open.length === 0)
    return ports.records.update(key, { foundAppIds: undefined });
  ports.records.update(key, { foundAppIds: found });
  try {
    for (const attempt of open) {
      const appId = await findAppId(new HistoryClient(server), attempt, owners);
      if (appId === undefined) continue;
      found.set(attempt.submissionID, appId);
      onFound();
    }
  } catch (error) {
    if (!(error instanceof HistoryError)) throw error;
    ports.log.debug({ application: key, error: error.message }, "could not ask the history server");
  }
  return open.length > 0 ? Math.min(...open.map((attempt) => retryMsOf(attempt) ?? Date.now())) : undefined;
}
