// What a schedule remembers of its runs, which its history limits soon delete.
import { type Application, latestAttempt, stateOf } from "../../api/application.ts";
import { type ExecutorSizes, MAX_RUNS_RECORDED, type PastRun, type Peaks } from "../../api/schedule-schema.ts";
import type { Settings } from "../../application/decide/facts.ts";
import { ranOutOf, specAfter } from "../../application/decide/out-of-memory.ts";
import { isTerminalState } from "../../application/decide/status.ts";
import { resolveJob } from "../../job/resolve.ts";
import { sizesOf, toStored } from "./sizes.ts";

/** Of the last attempt that ran out of memory, or else of the first. */
function sizesHad(run: Application, settings: Settings): ExecutorSizes | undefined {
  const attempts = run.status?.attempts ?? [];
  const last = attempts.findLastIndex((attempt) => ranOutOf(attempt).length > 0);
  const spec = specAfter(run, attempts.slice(0, Math.max(0, last)));
  const sizes = sizesOf(resolveJob({ metadata: run.metadata, spec }, settings));
  return sizes ? toStored(sizes) : undefined;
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
    const shortages = [...new Set(run.status?.attempts?.flatMap(ranOutOf))];
    byId.set(submissionID, {
      ...byId.get(submissionID),
      name: run.metadata.name,
      submissionID,
      state,
      startTime,
      endTime,
      history,
      ranOutOf: shortages.length > 0 ? shortages : undefined,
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
        executor: run ? sizesHad(run, settings) : past.executor,
        peaks: past.peaks ?? measured?.get(past.submissionID),
      };
    });
}
