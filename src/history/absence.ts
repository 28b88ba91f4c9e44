// Why the history server has no log of an attempt. Only causes that fit how the attempt ended are given.
import type { Attempt } from "../api/status-schema.ts";

export type Ending = Pick<Attempt, "endTime" | "exitCode" | "diagnosis">;

export const NO_LOG = "The history server has no log of it";

const WHEN_CLOSED = "an object store shows a log only once it is closed";
const SIGKILL_EXIT = 137;
const ABRUPT = ["DriverOOMKilled", "DriverLost", "NodeLost"];

export function explainAbsence({ endTime, exitCode, diagnosis }: Ending): string {
  if (endTime === undefined) return `${NO_LOG} yet: the driver still runs, and ${WHEN_CLOSED}`;
  if (diagnosis?.reason === "EventLogUnwritable") return `${NO_LOG}: its driver could not write to the store`;
  if (exitCode === SIGKILL_EXIT || ABRUPT.includes(diagnosis?.reason ?? ""))
    return `${NO_LOG}: its driver was killed before it had closed one, and ${WHEN_CLOSED}`;
  const unclosed =
    exitCode === 0 ? "could not finish writing the log" : "was stopped before an object store had the log";
  return `${NO_LOG}, or not yet: its driver never started Spark, or ${unclosed}, or the log is past retention`;
}
