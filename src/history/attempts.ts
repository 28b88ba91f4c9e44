// The attempt that a user asks for.
import type { Application } from "../api/application.ts";
import type { Attempt, HistoryLink } from "../api/status-schema.ts";
import { SetupError } from "../kube/errors.ts";

const HOW_TO_TURN_ON = "the chart's history values were not set, or the job has a spark.eventLog setting of its own";

export type LinkedAttempt = Attempt & { history: HistoryLink };

export function attemptOf({ metadata: { name }, status }: Application, number: number | undefined): Attempt {
  const attempts = status?.attempts ?? [];
  const attempt = number === undefined ? attempts.at(-1) : attempts.find((each) => each.number === number);
  if (attempt) return attempt;
  const known = attempts.length > 0 ? `; its status has ${attempts.map((each) => each.number).join(", ")}` : "";
  throw new SetupError(`${name} has no attempt${number === undefined ? " yet" : ` ${number}`}${known}`);
}

export function linkedAttemptOf(app: Application, number: number | undefined): LinkedAttempt {
  const attempt = attemptOf(app, number);
  const { history } = attempt;
  if (history && attempt.runningTime) return { ...attempt, history };
  const why = attempt.runningTime ? HOW_TO_TURN_ON : "its driver has not run";
  throw new SetupError(`Attempt ${attempt.number} of ${app.metadata.name} has no history: ${why}`);
}
