// The moments of one job's life, from what was seen of its pods and from their logs.
import { PlainError } from "../../command.ts";

export const CONTENDERS = { sparkSubmit: "spark-submit", defaults: "Firesteel", fastStart: "with fast start" } as const;
export type Contender = keyof typeof CONTENDERS;

/** Each phase of the way to the first task, by the mark that ends it. */
export const PHASES = {
  driverCreated: "Submission",
  driverStarted: "Pod start",
  contextBegun: "Driver JVM",
  executorRequested: "SparkContext",
  executorStarted: "Executor request",
  executorRegistered: "Executor JVM",
  firstTask: "First task",
} as const;

/** In seconds since the command was started. */
export type Marks = Record<keyof typeof PHASES | "end", number>;

export function figureName(scenario: string, who: string, mark: string): string {
  return `${scenario} ${who} ${mark}`;
}

/** All times are of the one machine's clock, in milliseconds. */
export interface Evidence {
  startMs: number;
  seen: Pick<Marks, "driverCreated" | "driverStarted" | "executorRequested" | "executorStarted" | "end">;
  /** With the container runtime's time before each line. */
  driverLog: string;
  executorLog: string;
}

function timeOfLine(log: string, words: string): number {
  const line = log.split("\n").find((each) => each.includes(words));
  if (line === undefined) throw new PlainError(`No line says "${words}" in this log:\n${log.slice(-3000)}`);
  return Date.parse(line.slice(0, line.indexOf(" ")));
}

export function toMarks({ startMs, seen, driverLog, executorLog }: Evidence): Marks {
  const times: Marks = {
    ...seen,
    contextBegun: timeOfLine(driverLog, "Running Spark version"),
    executorRegistered: timeOfLine(executorLog, "Successfully registered with driver"),
    firstTask: timeOfLine(executorLog, "Running task "),
  };
  return Object.fromEntries(Object.entries(times).map(([mark, ms]) => [mark, (ms - startMs) / 1000])) as Marks;
}
