// Gathers a report for a user, whether for the terminal or for the dashboard.
import type { Application } from "../api/application.ts";
import type { Schedule } from "../api/schedule-schema.ts";
import type { HistoryLink } from "../api/status-schema.ts";
import { describeProblem, Refusal } from "../input/problem.ts";
import type { Access } from "../kube/access.ts";
import type { KubeClient } from "../kube/client.ts";
import { SetupError } from "../kube/errors.ts";
import { type Report, toReport } from "../report/report.ts";
import type { Recorded } from "../report/rest.ts";
import { type Reading, toReading, toTrend, type Trend } from "../report/trend.ts";
import { type Ending, explainAbsence, NO_LOG } from "./absence.ts";
import type { LinkedAttempt } from "./attempts.ts";
import { HistoryClient, HistoryError, HistoryUnreachable } from "./client.ts";
import { addTaskSummaries, findAppId, type LogOwners, readAttempt, readRun, type Span } from "./read.ts";
import { routeTo } from "./route.ts";

/** The server lacks the log, or its end. It looks for new ones every 10 s. */
export class NotYet extends HistoryError {}

/** A property in the log that Spark itself would refuse. */
function unlessMalformed<T>(make: () => T): T {
  try {
    return make();
  } catch (error) {
    throw error instanceof Refusal
      ? new HistoryError(`The event log cannot be read: ${describeProblem(error.problem)}`)
      : error;
  }
}

export class Reports {
  readonly #access: Access;
  readonly #client: KubeClient;
  readonly #server: string | undefined;
  readonly #owners: LogOwners = new Map();

  /** `server` takes the place of the one in status. */
  constructor(access: Access, client: KubeClient, server?: string) {
    [this.#access, this.#client, this.#server] = [access, client, server];
  }

  serverOf(link: HistoryLink): string {
    return this.#server ?? link.server;
  }

  /** Fails unless the server has that log. `mustBeWhole`: also its end. */
  async locate(
    span: Span & Ending,
    link: HistoryLink,
    mustBeWhole = false,
  ): Promise<[HistoryClient, appId: string, Recorded["attempt"]]> {
    const server = this.serverOf(link);
    const client = new HistoryClient(server, routeTo(this.#access, this.#client, server));
    const appId = link.appId ?? (await findAppId(client, span, this.#owners));
    const attempt = appId && (await readAttempt(client, appId));
    if (!attempt) throw new NotYet(explainAbsence(span));
    if (mustBeWhole && !attempt.completed) throw new NotYet("The history server has not read the end of its log yet");
    return [client, appId, attempt];
  }

  async ofAttempt(app: Application, attempt: LinkedAttempt, mustBeWhole = false): Promise<Report> {
    const run = await this.#read(attempt, attempt.history, { mustBeWhole, hasSummaries: true });
    return unlessMalformed(() => toReport(app, attempt, run));
  }

  /** One run at a time, newest first, so that neither we nor the server hold more than one. */
  async ofSchedule(schedule: Schedule): Promise<Trend> {
    const runs = schedule.status?.recentRuns ?? [];
    if (runs.length === 0)
      throw new SetupError(
        `${schedule.metadata.name} has no run on record: none has ended since the chart's history values were set`,
      );
    const readings: Reading[] = [];
    for (const past of runs.toReversed()) {
      try {
        if (past.history === undefined) throw new NotYet("It wrote no event log to the history server");
        const hasSummaries = readings.every((reading) => "missing" in reading);
        const run = await this.#read(past, past.history, { mustBeWhole: past.state === "COMPLETED", hasSummaries });
        readings.unshift(unlessMalformed(() => toReading(schedule, past, run)));
      } catch (error) {
        if (!(error instanceof HistoryError) || error instanceof HistoryUnreachable) throw error;
        // A schedule does not record how a driver ended.
        readings.unshift({ missing: error.message.startsWith(NO_LOG) ? `${NO_LOG}, or not yet` : error.message });
      }
    }
    return toTrend(schedule, readings);
  }

  async #read(
    span: Span & Ending,
    link: HistoryLink,
    { mustBeWhole, hasSummaries }: { mustBeWhole: boolean; hasSummaries: boolean },
  ): Promise<Recorded> {
    const [client, appId, attempt] = await this.locate(span, link, mustBeWhole);
    const run = await readRun(client, appId, attempt);
    if (run === undefined) throw new NotYet(`The history server lists ${appId}, but cannot read its log`);
    if (hasSummaries) await addTaskSummaries(client, run);
    return run;
  }
}
