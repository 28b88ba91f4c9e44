// Why the history server has no log of an attempt. Only causes that fit how the attempt ended are given.
import type { Application } from "../api/application.ts";
import { LABEL } from "../api/names.ts";
import type { Attempt } from "../api/status-schema.ts";
import { fieldsOf, isSet, textOf, valueAt } from "../text/json.ts";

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

/** Why an attempt has no link to the history server. */
export function whyNotLogged({ metadata: { labels }, spec }: Application, { runningTime, remote }: Attempt): string {
  if (runningTime === undefined) return "its driver has not run";
  const conf = fieldsOf(valueAt(spec, "sparkConf"));
  const field = labels?.[LABEL.scheduleName] ? "spec.template.sparkConf" : "spec.sparkConf";
  const enabled = textOf(conf["spark.eventLog.enabled"])?.trim().toLowerCase();
  if (remote) return "its driver ran under another cluster manager, which has its event log";
  if (enabled === "false") return `${field} turns its event log off, with spark.eventLog.enabled`;
  if (labels?.[LABEL.connectName] && enabled === undefined)
    return `a Connect server writes an event log only with spark.eventLog.enabled: "true" in ${field}, beside the chart's history values`;
  const unset = "the chart's history values were not set when it started";
  if (conf["spark.eventLog.dir"] !== undefined) return `${field} has a spark.eventLog.dir of its own, or ${unset}`;
  return isSet(valueAt(spec, "sparkConfFrom"))
    ? `${unset}, or its properties files have a spark.eventLog setting`
    : unset;
}
