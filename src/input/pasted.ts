// Text from a web page, a chat or a template. It only explains a failure: whatever kubectl accepts in a value is text.
import { codePointOf } from "../text/code-point.ts";

export interface Cause {
  why: string;
  /** The text is meant to be rendered first, and may be sound then. */
  isTemplate: boolean;
}

export interface LineCause extends Cause {
  line: number;
}

type Sign = [pattern: RegExp, why: (found: string) => string, isTemplate?: boolean];

const MAX_SEARCHED_CHARACTERS = 1000;

const ODD_SPACE = String.raw`[\u00A0\u00AD\u1680\u2000-\u200F\u202A-\u202F\u205F\u2060\u3000\uFEFF]`;
export const ODD_INDENTATION = new RegExp(`^[ \\t]*(${ODD_SPACE})`);
const QUOTE = "[‘’‚“”„«»]";
const DASH = "[‐‑‒–—―−]";
// Spark fills in its own: ${spark.x}, ${env:X}, {{APP_ID}}, {{EXECUTOR_ID}} and {{SPARK_VERSION}}.
const PLACEHOLDER = String.raw`\{\{(?!(?:APP_ID|EXECUTOR_ID|SPARK_VERSION)\}\})|\{%|\{#|\$\{(?!spark\.|env:|system:)`;
const HEREDOC = String.raw`(?:\$ )?(?:sudo )?(?:cat|kubectl|oc|tee)\b[^:]*<<|(?:EO[FLTM]|END|YAML)\s*$`;

function nameSpace(character: string): string {
  const [isNonBreaking, isWide] = [/[\u00A0\u2007\u202F]/.test(character), /\p{Zs}/u.test(character)];
  const name = isNonBreaking ? "a non-breaking space" : isWide ? "a typographic space" : "a zero-width character";
  return `${name} (${codePointOf(character)})`;
}

const CLOSING: Record<string, string> = { "{{": "}}", "{%": "%}", "{#": "#}" };

const oddSpace = (found: string): string =>
  `it has ${nameSpace(found)}; ${/\p{Zs}/u.test(found) ? "type a plain space instead" : "delete it"}`;
const oddQuote = (found: string): string =>
  `it has a typographic quote, ${found} (${codePointOf(found)}); type " instead`;
const oddDash = (found: string): string =>
  `it has a typographic dash, ${found} (${codePointOf(found)}); type - instead`;
const placeholder = (found: string): string =>
  `it has a template's ${found} ${CLOSING[found] ?? "}"}, which nothing has filled in; render the template first`;

/** `before` says where in its line the sign must stand. */
function sign(before: string, pattern: string, why: Sign[1], isTemplate = false): Sign {
  return [new RegExp(`${before}(${pattern})`), why, isTemplate];
}

const STARTS_A_VALUE = String.raw`(?:^|[:,[{-])\s*`;

/** The parser may stumble a line before these, or many lines after. */
const AT_LINE_START: Sign[] = [
  sign("^\\s*", "```|~~~", () => "it is a Markdown code fence; remove the lines that open and close the fence"),
  sign("^\\s*", HEREDOC, () => "it is a line of a shell command; remove the lines that open and close the heredoc"),
  sign(
    "^\\s*",
    String.raw`//\s|/\*`,
    () => "it is a comment in the style of C, which neither YAML nor JSON has; remove it",
  ),
  [ODD_INDENTATION, oddSpace],
  sign("^ *", "\\t", () => "it is indented with a tab; use spaces"),
  sign("^\\s*", DASH, oddDash),
  sign("^\\s*", PLACEHOLDER, placeholder, true),
];

const IN_LINE: Sign[] = [
  sign("[:-]", ODD_SPACE, oddSpace),
  sign(STARTS_A_VALUE, QUOTE, oddQuote),
  sign("", PLACEHOLDER, placeholder, true),
  sign(": +", String.raw`\{(?=\w+\})`, placeholder, true),
  sign(String.raw`["'\]}] *`, ODD_SPACE, oddSpace),
  sign('"[^"]*', `${QUOTE}(?=[^"]*$)`, oddQuote),
];

const IN_KIND: Sign[] = [sign("^\\s*", QUOTE, oddQuote), sign("^kind:?", ODD_SPACE, oddSpace)];

const IN_NAME: Sign[] = [
  sign("", PLACEHOLDER, placeholder, true),
  sign("", ODD_SPACE, oddSpace),
  sign("", QUOTE, oddQuote),
];

function findSign(text: string, signs: Sign[]): Cause | undefined {
  for (const [pattern, why, isTemplate = false] of signs) {
    const found = pattern.exec(text.slice(0, MAX_SEARCHED_CHARACTERS))?.[1];
    if (found !== undefined) return { why: why(found), isTemplate };
  }
  return undefined;
}

/** Why a document fails at `line`, or without one, why it is no object. Lines count from 1. */
export function explainDocument(outline: string[], line?: number): LineCause | undefined {
  const lines = outline.map((each) => each.replace(/(^|\s)#.*/, "$1"));
  const last = lines.findIndex((each, index) => index >= (line ?? Infinity) && /[^ ]/.test(each));
  for (const [index, each] of lines.slice(0, last < 0 ? undefined : last + 1).entries()) {
    const more = line === undefined ? IN_KIND : index === line - 1 ? IN_LINE : [];
    const cause = findSign(each, AT_LINE_START) ?? findSign(each, more);
    if (cause) return { ...cause, line: index + 1 };
  }
  return undefined;
}

/** Of a key or a value that was refused. */
export function explainRefused(text: string): Cause | undefined {
  return findSign(text, [...IN_NAME, sign("", DASH, oddDash)]);
}

/** Of the name of an image, a class or the like, which no such sign is ever part of. */
export function explainName(text: string): Cause | undefined {
  return findSign(text, IN_NAME);
}

/** Of free text: typographic quotes around all of it were most likely meant for YAML. */
export function explainQuoted(text: string): Cause | undefined {
  return findSign(text, [sign("^", `${QUOTE}(?=.*${QUOTE}$)`, oddQuote)]);
}
