// What a schedule remembers of its runs, which its history limits soon delete.
import { type Application, latestAttempt, stateOf } from "../../api/application.ts";
import { MAX_RUNS_RECORDED, type PastRun, type Peaks } from "../../api/schedule-schema.ts";
import type { Settings } from "../../application/decide/facts.ts";
import { ranOutOf, specAfter } from "../../application/decide/out-of-memory.ts";
import { isTerminalState } from "../../application/decide/status.ts";
import { parseSpec } from "../../input/parse.ts";
import { sizesOf, toStored } from "./sizes.ts";

function describeSizes(run: Application, settings: Settings): Pick<PastRun, "executor" | "ranOutOf"> {
  const [spec, attempts] = [parseSpec(run.spec), run.status?.attempts ?? []];
  if (!spec.ok) return {};
  const last = attempts.findLastIndex((attempt) => ranOutOf(attempt).length > 0);
  const sizes = sizesOf(specAfter(run, spec.value, attempts.slice(0, Math.max(0, last))), settings);
  return {
    executor: sizes && toStored(sizes),
    ranOutOf: last < 0 ? undefined : [...new Set(attempts.flatMap(ranOutOf))],
  };
}

export function awaitsPeaks({ state, history, peaks }: PastRun): boolean {
  return state === "COMPLETED" && history?.appId !== undefined && peaks === undefined;
}

interface News {
  runs: Application[];
  /** By submission id. */
  measured?: ReadonlyMap<string, Peaks>;
  hasSizing: boolean;
}

export function recordRuns(recorded: PastRun[], { runs, measured, hasSizing }: News, settings: Settings): PastRun[] {
  const byId = new Map(recorded.map((past) => [past.submissionID, past]));
  const live = new Map<string, Application>();
  for (const run of runs) {
    const [{ submissionID, startTime, endTime, history } = {}, state = ""] = [latestAttempt(run), stateOf(run)];
    if (!submissionID || !startTime || !endTime || !isTerminalState(state)) continue;
    byId.set(submissionID, {
      ...byId.get(submissionID),
      name: run.metadata.name,
      submissionID,
      state,
      startTime,
      endTime,
      history,
    });
    live.set(submissionID, run);
  }
  // By their ends, so that a long run is not dropped for the short ones that began after it.
  const inOrderOf =
    (time: "startTime" | "endTime") =>
    (a: PastRun, b: PastRun): number =>
      Date.parse(a[time]) - Date.parse(b[time]) || (a.submissionID < b.submissionID ? -1 : 1);
  return [...byId.values()]
    .sort(inOrderOf("endTime"))
    .slice(-MAX_RUNS_RECORDED)
    .sort(inOrderOf("startTime"))
    .map((past) => {
      const run = hasSizing && past.executor === undefined && live.get(past.submissionID);
      return {
        ...past,
        ...(run && describeSizes(run, settings)),
        peaks: past.peaks ?? measured?.get(past.submissionID),
      };
    });
}
