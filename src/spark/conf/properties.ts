// Java's properties format, which Spark reads as UTF-8.
import { BEYOND, isOversized, MAX_FILE_PROPERTIES } from "../../input/limits.ts";
import { Refusal } from "../../input/problem.ts";

export interface PropertyLine {
  key: string;
  value: string;
  line: number;
}

const UNESCAPED: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };
const ESCAPED: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\r": "\\r", "\f": "\\f" };
const BLANKS = " \t\f";

function skipBlanks(text: string, from: number): number {
  let index = from;
  while (index < text.length && BLANKS.includes(text.charAt(index))) index++;
  return index;
}

function continuesOnNextLine(line: string): boolean {
  let backslashes = 0;
  while (line.charAt(line.length - 1 - backslashes) === "\\") backslashes++;
  return backslashes % 2 === 1;
}

function* logicalLines(text: string): Generator<{ text: string; line: number }> {
  let pending = "";
  let firstLine = 1;
  for (const [index, physical] of [...text.split(/\r\n|[\r\n]/), ""].entries()) {
    const content = physical.slice(skipBlanks(physical, 0));
    if (pending === "") {
      if (content === "" || content.startsWith("#") || content.startsWith("!")) continue;
      firstLine = index + 1;
    }
    if (continuesOnNextLine(content)) {
      pending += content.slice(0, -1);
    } else {
      yield { text: pending + content, line: firstLine };
      pending = "";
    }
  }
}

function unescape(text: string, where: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, escape: string) => {
    if (escape === "u") throw new Refusal(where, "has \\u without four hex digits; write a backslash as \\\\");
    return escape.length > 1
      ? String.fromCharCode(Number.parseInt(escape.slice(1), 16))
      : (UNESCAPED[escape] ?? escape);
  });
}

/** Spark trims blanks and control characters from each value that it loads, but not line breaks. */
export function trimAsSpark(value: string): string {
  const isTrimmed = (index: number): boolean => value.charAt(index) <= " " && !"\r\n".includes(value.charAt(index));
  let [start, end] = [0, value.length];
  while (start < end && isTrimmed(start)) start++;
  while (end > start && isTrimmed(end - 1)) end--;
  return value.slice(start, end);
}

export function parseProperties(text: string, source: string): PropertyLine[] {
  if (isOversized(text)) throw new Refusal(source, BEYOND.propertiesSize);
  return Array.from(logicalLines(text), ({ text: entry, line }, index) => {
    if (index === MAX_FILE_PROPERTIES) throw new Refusal(source, BEYOND.properties);
    let keyEnd = 0;
    while (keyEnd < entry.length && !`=:${BLANKS}`.includes(entry.charAt(keyEnd))) {
      keyEnd += entry.charAt(keyEnd) === "\\" ? 2 : 1;
    }
    let valueStart = skipBlanks(entry, keyEnd);
    if (/[=:]/.test(entry.charAt(valueStart))) valueStart = skipBlanks(entry, valueStart + 1);
    const where = `${source}, line ${line}`;
    return {
      key: unescape(entry.slice(0, keyEnd), where),
      value: trimAsSpark(unescape(entry.slice(valueStart), where)),
      line,
    };
  });
}

function escapeText(text: string): string {
  // Control characters and lone surrogates would not survive JSON and YAML on their way into the file.
  return text.replace(/[\\\p{Cc}\p{Cs}]/gu, (character) => {
    if (character === "\\") return "\\\\";
    return ESCAPED[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

export function escapeKey(key: string): string {
  return escapeText(key).replace(/[ =:#!]/g, "\\$&");
}

/** One line for each property, sorted, whatever its key and value hold. */
export function writeProperties(properties: Iterable<readonly [string, string]>): string {
  return Array.from(properties, ([key, value]) => `${escapeKey(key)}=${escapeText(value).replace(/^ /, "\\ ")}\n`)
    .sort()
    .join("");
}
