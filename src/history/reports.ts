// Gathers a report for a user, whether for the terminal or for the dashboard.
import { type Application, latestAttempt } from "../api/application.ts";
import { LABEL } from "../api/names.ts";
import { SCHEDULE } from "../api/resources.ts";
import type { PastRun, Schedule } from "../api/schedule-schema.ts";
import type { HistoryLink } from "../api/status-schema.ts";
import { describeProblem, Refusal } from "../input/problem.ts";
import type { Access } from "../kube/access.ts";
import type { KubeClient } from "../kube/client.ts";
import { SetupError, unless } from "../kube/errors.ts";
import { applicationPath, resourcePath } from "../kube/model/paths.ts";
import { type Report, toReport } from "../report/report.ts";
import type { Recorded } from "../report/rest.ts";
import { type Reading, toReading, toTrend, type Trend, withoutFigures } from "../report/trend.ts";
import { type Ending, explainAbsence, NO_LOG, whyNotLogged } from "./absence.ts";
import { type LinkedAttempt, withCause } from "./attempts.ts";
import { HistoryClient, HistoryError, HistoryUnreachable } from "./client.ts";
import { withDetails } from "./details.ts";
import { findAppId, type LogOwners, readAttempt, readRun, type Span } from "./read.ts";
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

function whyNoRuns({ metadata: { name }, status: { scheduleState, reason } = {} }: Schedule): string {
  const none = `${name} has no run on record`;
  if (scheduleState === "FailedValidation") return `${none}, and starts none, as it is invalid: ${reason}`;
  return `${none}: none has ended yet${reason ? `. ${reason}` : ""}`;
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
    const run = await this.#read(attempt, attempt.history, { mustBeWhole, hasDetails: true }).catch(
      (error: unknown) => {
        if (error instanceof HistoryError) error.message = withCause(error.message, app, attempt);
        throw error;
      },
    );
    const { namespace, labels } = app.metadata;
    const name = labels?.[LABEL.scheduleName];
    const owner = name ? await this.#find<Schedule>(resourcePath(SCHEDULE, namespace, name)) : undefined;
    return unlessMalformed(() => toReport(app, attempt, run, owner));
  }

  /** One run at a time, newest first, so that neither we nor the server hold more than one. */
  async ofSchedule(schedule: Schedule): Promise<Trend> {
    const runs = schedule.status?.recentRuns ?? [];
    if (runs.length === 0) throw new SetupError(whyNoRuns(schedule));
    const readings: Reading[] = [];
    for (const past of runs.toReversed()) {
      const hasDetails = readings.every(({ findings }) => findings === undefined);
      readings.unshift(await this.#readPast(schedule, past, hasDetails));
    }
    return toTrend(schedule, readings);
  }

  /** A report can do without it. */
  #find<T>(path: string): Promise<T | undefined> {
    return unless([403, 404], this.#client.get<T>(path));
  }

  async #readPast(schedule: Schedule, past: PastRun, hasDetails: boolean): Promise<Reading> {
    const isWanted = hasDetails || past.state === "FAILED" || past.history === undefined;
    const found = isWanted
      ? await this.#find<Application>(applicationPath(schedule.metadata.namespace, past.name))
      : undefined;
    // It may have been run again since.
    const app = latestAttempt(found)?.submissionID === past.submissionID ? found : undefined;
    const attempt = latestAttempt(app);
    if (past.history === undefined || (attempt && attempt.runningTime === undefined)) {
      const why = app && attempt ? `: ${whyNotLogged(app, attempt)}` : "";
      return withoutFigures(past, `It wrote no event log to the history server${why}`, app);
    }
    try {
      const options = { mustBeWhole: past.state === "COMPLETED", hasDetails };
      const run = await this.#read(attempt ?? past, past.history, options);
      return unlessMalformed(() => toReading(schedule, past, run, app));
    } catch (error) {
      if (!(error instanceof HistoryError) || error instanceof HistoryUnreachable) throw error;
      // A schedule does not record how a driver ended.
      const isGuess = attempt === undefined && error.message.startsWith(NO_LOG);
      return withoutFigures(past, isGuess ? `${NO_LOG}, or not yet` : error.message, app);
    }
  }

  async #read(
    span: Span & Ending,
    link: HistoryLink,
    { mustBeWhole, hasDetails }: { mustBeWhole: boolean; hasDetails: boolean },
  ): Promise<Recorded> {
    const [client, appId, attempt] = await this.locate(span, link, mustBeWhole);
    const run = await readRun(client, appId, attempt);
    if (run === undefined) throw new NotYet(`The history server lists ${appId}, but cannot read its log`);
    return hasDetails ? withDetails(client, run, span.endTime ? Date.parse(span.endTime) : Date.now()) : run;
  }
}
