// Why a document cannot be read. No message quotes it, as it may hold a secret.
import type { YAMLException } from "js-yaml";
import { codePointOf } from "../text/code-point.ts";

export class Unreadable extends Error {
  readonly line: number;

  constructor(line: number, message: string) {
    super(message);
    this.line = line;
  }
}

export class BeyondLimit extends Unreadable {}

export function invalid(line: number, why: string): Unreadable {
  return new Unreadable(line, `is not valid YAML: ${why}`);
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

export function notClosed(sign: string): string {
  return `the ${sign} in this line is not closed`;
}

function isUnclosed(rest: string, reason: string): boolean {
  const [sign = "", closing] = [rest[0], { "[": "]", "{": "}" }[rest.charAt(0)]];
  if (closing) return rest.split(sign).length > rest.split(closing).length;
  return /["']/.test(sign) && reason.startsWith("unexpected end");
}

/** `open`: where the value begins that the parser was in. `spanning`: that of one which has run on into this line. */
export function explainError(
  { reason, mark }: YAMLException,
  text: string,
  firstLine: number,
  { open = -1, spanning = -1 },
): Unreadable {
  const at = (offset: number, why: string): Unreadable => invalid(firstLine - 1 + lineAt(text, offset), why);
  if (open >= 0 && isUnclosed(text.slice(open), reason)) return at(open, notClosed(text.charAt(open)));
  const here = Math.min(mark.position, text.trimEnd().length);
  if (reason.includes("colon is missed")) return at(here, "a key needs a colon and a space after it");
  if (text[here] === ":" && spanning >= 0)
    return at(spanning, "it runs on into the next line; check its colon and space, and the indentation of both");
  if (text[here] === ":" && reason.startsWith("bad indentation"))
    return at(here, "a value with a colon and a space needs quotes");
  if (reason.startsWith("unidentified alias"))
    return at(here, "it has an alias without an anchor; put a value that starts with * in quotes");
  if (reason.startsWith("unknown escape") && text[here] === "'") return at(here, "write \\' as '");
  return at(here, reason.replace(/(: | "| !<).*/s, ""));
}

/** To a node that the standard allows. `source` is a scalar as it was written. */
export function objectionTo(
  source: string,
  anchor: string | null | undefined,
  isInBrackets: boolean,
): string | undefined {
  if (anchor && !/^[\w-]+$/.test(anchor)) return "an anchor's name may have only letters, digits, - and _";
  if (isInBrackets && /^(?!["']).*\?/s.test(source)) return "between brackets, a value with ? needs quotes";
  if (source.startsWith('"') && /\\(\/|u[dD][89a-fA-F])/.test(source.replaceAll("\\\\", "")))
    return "kubectl knows \\/ and \\u surrogates only in JSON; write the character itself";
  return undefined;
}

const LINE_OBJECTIONS: [RegExp, string][] = [
  [/^---(\s|$)/, "kubectl wants --- on a line of its own"],
  [/^%/, "kubectl takes no % directive; remove the line"],
  [/^( *(- +)*-)?\t/, "kubectl takes no tab here; use spaces"],
];

export function objectionToLines(outline: string[], firstLine: number): Unreadable | undefined {
  for (const [index, line] of outline.entries())
    for (const [pattern, why] of LINE_OBJECTIONS) if (pattern.test(line)) return invalid(firstLine + index, why);
  return undefined;
}

export function objectionToCharacters(text: string, firstLine: number): Unreadable | undefined {
  const found = /[^\P{Cc}\t\n\u0085]|[\uFFFE\uFFFF]/u.exec(text);
  if (found === null) return undefined;
  return invalid(firstLine - 1 + lineAt(text, found.index), `it has the control character ${codePointOf(found[0])}`);
}
