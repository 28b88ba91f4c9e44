// Attempts and executors as bars on one axis of time.
import { formatDuration } from "../../time/duration.ts";
import type { Detail } from "../wire.ts";
import { badge, element, toneOf } from "./dom.ts";

const MAX_EXECUTORS = 50;

interface Span {
  title: string;
  state: string;
  note?: string;
  startMs: number | undefined;
  endMs: number | undefined;
}

function spansOf({ attempts, executors, summary }: Detail): Span[] {
  return [
    ...attempts.map(({ number, outcome, diagnosis, startTime, runningTime, endTime }) => ({
      title: `Attempt ${number}`,
      state: outcome ?? (runningTime ? "RUNNING" : "SUBMITTED"),
      note: diagnosis?.reason,
      startMs: Date.parse(startTime),
      endMs: endTime ? Date.parse(endTime) : undefined,
    })),
    ...executors.slice(-MAX_EXECUTORS).map((executor) => ({
      ...executor,
      // A pod's time is cut to the second, which could put it before its attempt.
      startMs: executor.startMs && Math.max(executor.startMs, Date.parse(attempts.at(-1)?.startTime ?? "")),
      title: `Executor ${/\d+$/.exec(executor.name)?.[0] ?? executor.name}`,
      note: executor.startMs ? undefined : "its pod is gone",
      endMs: executor.endMs ?? summary.endMs,
    })),
  ];
}

export function timeline(detail: Detail, nowMs: number): HTMLElement {
  const spans = spansOf(detail);
  if (spans.length === 0) return element("p", { class: "quiet" }, "No attempt has begun.");
  const timed = spans.flatMap(({ startMs, endMs = nowMs }) => (startMs ? [startMs, endMs] : []));
  const [fromMs, toMs] = [Math.min(...timed), Math.max(...timed)];
  const percent = (ms: number): string => `${((100 * ms) / Math.max(1, toMs - fromMs)).toFixed(1)}%`;
  const rows = spans.map(({ title, state, note, startMs, endMs = nowMs }) => {
    const bar = element("div", { class: `span ${toneOf(state)}` });
    if (startMs)
      Object.assign(bar.style, {
        marginLeft: `min(${percent(startMs - fromMs)}, 100% - 3px)`,
        width: percent(endMs - startMs),
      });
    const cells = [
      badge(state),
      element("div", { class: "track" }, Boolean(startMs) && bar),
      startMs ? formatDuration(endMs - startMs) : "",
      note,
    ];
    return element("tr", {}, element("th", { scope: "row" }, title), ...cells.map((cell) => element("td", {}, cell)));
  });
  const times = [fromMs, toMs].map((ms) => element("span", {}, new Date(ms).toLocaleString()));
  const axis = element(
    "tr",
    {},
    element("td", { colspan: "2" }),
    element("td", {}, element("div", { class: "axis quiet" }, ...times)),
  );
  const hidden = detail.executors.length - MAX_EXECUTORS;
  return element(
    "table",
    { class: "timeline" },
    hidden > 0 && element("caption", { class: "quiet" }, `${hidden} older executors are not shown`),
    element("tbody", {}, ...rows, axis),
  );
}
