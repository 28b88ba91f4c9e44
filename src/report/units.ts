// Figures in words, for the terminal and the page alike.
import { formatDuration } from "../time/duration.ts";

export const MIB = 2 ** 20;
export const HOUR_MS = 3_600_000;
export const UNKNOWN = "-";

/** To three digits. */
export function formatNumber(value: number | undefined): string {
  if (value === undefined) return UNKNOWN;
  return value >= 100 ? Math.round(value).toLocaleString("en") : String(Number(value.toPrecision(value < 0.1 ? 2 : 3)));
}

export function formatBytes(bytes: number | undefined): string {
  if (bytes === undefined) return UNKNOWN;
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 5);
  return `${formatNumber(bytes / 1024 ** power)} ${["B", "KiB", "MiB", "GiB", "TiB", "PiB"][power]}`;
}

export function formatTime(ms: number | undefined): string {
  if (ms === undefined) return UNKNOWN;
  if (ms === 0) return "0s";
  if (ms < 100) return `${Math.ceil(ms)}ms`;
  return ms < 59_950 ? `${(ms / 1000).toFixed(1)}s` : formatDuration(ms + 50);
}

export function formatShare(part: number | undefined, whole: number): string {
  return part === undefined || whole === 0 ? UNKNOWN : `${Math.round((100 * part) / whole)}%`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** As a manifest has it. */
export function formatSize(mebibytes: number): string {
  return mebibytes > 0 && mebibytes % 1024 === 0 ? `${mebibytes / 1024}g` : `${mebibytes}m`;
}

/** As in "1 task, still running, for 2m". */
export function describeUnfinished(tasks: number, isExact: boolean, ms: number, isRunning = false): string {
  const when = isRunning ? "still running" : "still running at the end";
  return `${isExact || tasks === 1 ? "" : "up to "}${counted(tasks, "task")}, ${when}, ${isExact && tasks === 1 ? "for" : "for up to"} ${formatTime(ms)}`;
}
