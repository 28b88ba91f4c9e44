// The attempt that a user asks for.
import type { Application } from "../api/application.ts";
import { LABEL } from "../api/names.ts";
import type { Attempt, HistoryLink } from "../api/status-schema.ts";
import { SetupError } from "../kube/errors.ts";
import { describeFailure } from "../report/outcome-checks.ts";
import { failureIn } from "../report/report.ts";
import { whyNotLogged } from "./absence.ts";

export type LinkedAttempt = Attempt & { history: HistoryLink };

export function attemptOf({ metadata: { name }, status }: Application, number: number | undefined): Attempt {
  const attempts = status?.attempts ?? [];
  const attempt = number === undefined ? attempts.at(-1) : attempts.find((each) => each.number === number);
  if (attempt) return attempt;
  const known = attempts.length > 0 ? `; its status has ${attempts.map((each) => each.number).join(", ")}` : "";
  const cause = attempts.length === 0 && status?.diagnosis ? `: ${describeFailure(status.diagnosis)}` : "";
  throw new SetupError(`${name} has no attempt${number === undefined ? " yet" : ` ${number}`}${known}${cause}`);
}

/** So that a report that cannot be made still gives the cause. */
export function withCause(text: string, app: Application, attempt: Attempt): string {
  const failure = failureIn(app, attempt);
  return failure ? `${text}\nThe attempt failed as ${failure.reason}: ${describeFailure(failure)}` : text;
}

export function linkedAttemptOf(app: Application, number: number | undefined): LinkedAttempt {
  const attempt = attemptOf(app, number);
  const { history } = attempt;
  if (history && attempt.runningTime) return { ...attempt, history };
  const name = app.metadata.labels?.[LABEL.connectName] ?? app.metadata.name;
  throw new SetupError(
    withCause(`Attempt ${attempt.number} of ${name} has no history: ${whyNotLogged(app, attempt)}`, app, attempt),
  );
}
