// Attempts and executors as bars on one axis of time.
import { formatDuration } from "../../time/duration.ts";
import type { Detail } from "../wire.ts";
import { badge, element, toneOf, track } from "./dom.ts";

const MAX_EXECUTORS = 50;

interface Span {
  title: string;
  state: string;
  note?: string;
  /** The address of its report. */
  report?: string;
  startMs: number | undefined;
  endMs: number | undefined;
}

function spansOf({ attempts, executors, summary }: Detail): Span[] {
  return [
    ...attempts.map(({ number, outcome, diagnosis, startTime, runningTime, endTime, history }) => ({
      title: `Attempt ${number}`,
      state: outcome ?? (runningTime ? "RUNNING" : "SUBMITTED"),
      note: diagnosis?.reason,
      report: history && runningTime && `#/${summary.namespace}/${summary.name}/report/${number}`,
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

function endsOfAxis(from: Date, to: Date): string[] {
  return [
    from.toLocaleString(),
    from.toDateString() === to.toDateString() ? to.toLocaleTimeString() : to.toLocaleString(),
  ];
}

export function timeline(detail: Detail, nowMs: number): HTMLElement {
  const spans = spansOf(detail);
  if (spans.length === 0) return element("p", { class: "quiet" }, "No attempt has begun.");
  const timed = spans.flatMap(({ startMs, endMs = nowMs }) => (startMs ? [startMs, endMs] : []));
  const [fromMs, toMs] = [Math.min(...timed), Math.max(...timed)];
  const wholeMs = Math.max(1, toMs - fromMs);
  const rows = spans.map(({ title, state, note, report, startMs, endMs = nowMs }) => {
    const bar = track(toneOf(state), startMs ? [[(startMs - fromMs) / wholeMs, (endMs - fromMs) / wholeMs]] : []);
    const label = `Report on ${title.toLowerCase()}`;
    return element(
      "tr",
      {},
      element("th", { scope: "row" }, title),
      element("td", {}, badge(state)),
      element("td", { class: "plot" }, bar),
      element("td", {}, startMs ? formatDuration(endMs - startMs) : ""),
      element("td", {}, note),
      element("td", {}, report && element("a", { href: report, class: "link", "aria-label": label }, "Report")),
    );
  });
  const times = endsOfAxis(new Date(fromMs), new Date(toMs)).map((text) => element("span", {}, text));
  const axis = element(
    "tr",
    {},
    element("td", { colspan: "2" }),
    element("td", { class: "plot" }, element("div", { class: "axis quiet" }, ...times)),
  );
  const hidden = detail.executors.length - MAX_EXECUTORS;
  return element(
    "table",
    { class: "timeline" },
    hidden > 0 && element("caption", { class: "quiet" }, `${hidden} older executors are not shown`),
    element("tbody", {}, ...rows, axis),
  );
}
