// What goes to a person's screen.
import type { Diagnosis } from "../../api/status-schema.ts";
import { printable } from "../../text/printable.ts";

const COLOURS: Record<string, number> = {
  ok: 32,
  warning: 33,
  problem: 31,
  COMPLETED: 32,
  RUNNING: 36,
  FAILED: 31,
  FAILING: 31,
  SUBMISSION_FAILED: 31,
};

/** A job's log. A file or a pipe gets it as it is. False, as from `write`, if the reader has fallen behind. */
export function writeLog(text: string): boolean {
  return process.stdout.write(process.stdout.isTTY ? printable(text) : text);
}

/** To standard error, which leaves standard output to the job. */
export function say(text: string): void {
  console.error(printable(text));
}

export function paint(text: string): string {
  const colour = process.stdout.isTTY && !process.env["NO_COLOR"] ? COLOURS[text.trim()] : undefined;
  return colour ? `\x1b[${colour}m${text}\x1b[0m` : text;
}

export function table(rows: string[][]): string {
  const cells = rows.map((row) => row.map((cell) => printable(cell).replace(/\s+/g, " ")));
  const widths = (cells[0] ?? []).map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  return cells
    .map((row) =>
      row
        .map((cell, column) => paint(cell.padEnd((widths[column] ?? 0) + 3)))
        .join("")
        .trimEnd(),
    )
    .join("\n");
}

export function wrap(text: string, width: number): string {
  return text.replace(new RegExp(`(?![^\\n]{1,${width}}$)([^\\n]{1,${width}}) `, "g"), "$1\n");
}

export function describeDiagnosis({ reason, message, remedy }: Diagnosis): string {
  return printable(`${reason}: ${message}${remedy ? `\n  ${remedy}` : ""}`);
}

/** Returns the function to call with the bytes done so far. In a pipe it prints a line for each quarter. */
export function progressBar(title: string, totalBytes: number): (doneBytes: number) => void {
  const steps = process.stderr.isTTY ? 30 : 4;
  const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);
  let shown = -1;
  return (doneBytes) => {
    const step = Math.floor((steps * doneBytes) / totalBytes);
    if (step === shown) return;
    shown = step;
    const line = `${title} [${"#".repeat(step).padEnd(steps)}] ${megabytes(doneBytes)} of ${megabytes(totalBytes)} MB`;
    process.stderr.write(process.stderr.isTTY ? `\r${line}${step === steps ? "\n" : ""}` : `${line}\n`);
  };
}
