// Parses a document. Where kubectl is laxer or stricter than the YAML standard, so are we.
import { CST, Lexer, type ParsedNode, type YAMLError, YAMLParseError } from "yaml";
import { codePointOf } from "../text/code-point.ts";
import { shorten } from "../text/shorten.ts";
import { BEYOND, isOversized, MAX_DOCUMENT_MIB, MIB } from "./limits.ts";
import type { Piece } from "./pieces.ts";
import { BeyondLimit, lineAt, parseYaml, Unreadable } from "./yaml-parser.ts";

/** Each repair means parsing the document once more. A document of 10 kB gets 400. */
export const MAX_REPARSED_CHARACTERS = 4_000_000;
/** What each document adds to the budget of its file. */
const OWN_REPAIRS = 20;

const TOO_MANY_REPAIRS =
  "has more lapses from standard YAML than can be read; indent the lines between quotes or brackets, put a space before #, and write \\' as '";

export interface RepairBudget {
  characters: number;
}

/** The parser quotes what it stumbles over, however long. */
const MAX_MESSAGE_CHARACTERS = 200;

const QUOTED = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"|'[^']*(?:''[^']*)*'`;

interface Token {
  type: CST.TokenType | "plain" | null;
  source: string;
  offset: number;
  /** How many brackets and braces are open. */
  depth: number;
}

function* tokensOf(text: string): Generator<Token> {
  let [offset, depth, isScalar] = [0, 0, false];
  for (const source of new Lexer().lex(text)) {
    const type: Token["type"] = isScalar ? "plain" : CST.tokenType(source);
    isScalar = type === "scalar";
    if (isScalar || type === "doc-mode") continue;
    yield { type, source, offset, depth };
    if (type === "flow-error-end") continue;
    if (type === "flow-map-start" || type === "flow-seq-start") depth++;
    if (type === "flow-map-end" || type === "flow-seq-end") depth--;
    offset += source.length;
  }
}

/** The same lines, less comments, the text under | and >, and the tabs that are allowed between brackets. */
export function withoutFreeText(text: string): string {
  let isBlockNext = false;
  return Array.from(tokensOf(text), ({ type, source, depth }) => {
    const isBlock = isBlockNext && type === "plain";
    isBlockNext = type === "block-scalar-header" || (isBlockNext && !isBlock);
    if (isBlock || type === "comment" || type === "flow-error-end") return source.replace(/[^\n]+/g, "");
    return type === "space" && depth > 0 ? " " : source;
  }).join("");
}

/** Where the quotes or brackets that open at `start` close. */
function findEnd(text: string, start: number): number | undefined {
  const marks = new RegExp(String.raw`(?<=^|[\s,:[{])(?:${QUOTED}|#.*)|[[\]{}]`, "g");
  let depth = 0;
  for (const { 0: mark, index } of text.slice(start).matchAll(marks)) {
    if (mark === "[" || mark === "{") depth++;
    if (mark === "]" || mark === "}") depth--;
    if (depth === 0) return index === 0 || mark.length === 1 ? start + index + mark.length : undefined;
  }
  return undefined;
}

/** Where the first quotes or brackets open that the parser finds no end of, unless that is after `limit`. */
function findUnclosed(text: string, limit: number): number | undefined {
  let [opening, isOpen] = [0, false];
  for (const { type, source, offset, depth } of tokensOf(text)) {
    if (depth === 0) opening = offset;
    if (opening > limit) return undefined;
    if (type === "flow-error-end" || (type?.endsWith("quoted-scalar") && findEnd(source, 0) === undefined))
      return opening;
    isOpen = depth > (type === "flow-map-end" || type === "flow-seq-end" ? 1 : 0);
  }
  return isOpen ? opening : undefined;
}

/** kubectl lets what is in quotes or brackets go on at any indentation. Indenting it changes no value and no line. */
function indentFrom(text: string, opening: number): string {
  const end = findEnd(text, opening) ?? opening;
  const line = text.slice(text.lastIndexOf("\n", opening) + 1, opening);
  const indent = " ".repeat(line.search(/[^ -]|$/) + 1);
  const lines = text.slice(opening, end).split(/\n[ \t]*/);
  if (lines.length * indent.length > MAX_DOCUMENT_MIB * MIB)
    throw new BeyondLimit(lineAt(text, opening), BEYOND.indentedSize);
  return text.slice(0, opening) + lines.join(`\n${indent}`) + text.slice(end);
}

/** The text, reworded so that the standard allows it, if kubectl has nothing against the error. */
function repair(text: string, { code, pos: [at] }: YAMLError, unclosed: number | undefined): string {
  if (code === "BAD_DQ_ESCAPE" && text.startsWith("\\'", at)) return text.slice(0, at) + text.slice(at + 1);
  if (code === "MISSING_CHAR" && text[at] === "#") return `${text.slice(0, at)} ${text.slice(at)}`;
  return unclosed === undefined ? text : indentFrom(text, unclosed);
}

/** What the standard allows, and kubectl does not. */
function findObjection({ type, source, offset, depth }: Token, text: string): string | undefined {
  if (type === "doc-start") return "kubectl wants --- on a line of its own";
  if (type === "directive-line") return "kubectl takes no % directive; remove the line";
  if (type === "space" && depth === 0 && source.startsWith("\t") && /[\n-]/.test(text[offset - 1] ?? "\n"))
    return "kubectl takes no tab here; use spaces";
  if (type === "anchor" && !/^&[\w-]+$/.test(source)) return "an anchor's name may have only letters, digits, - and _";
  if (type === "plain" && depth > 0 && source.includes("?")) return "between brackets, a value with ? needs quotes";
  if (type === "double-quoted-scalar" && /\\(\/|u[dD][89a-fA-F])/.test(source.replaceAll("\\\\", "")))
    return "kubectl knows \\/ and \\u surrogates only in JSON; write the character itself";
  return undefined;
}

function checkAsKubectl(text: string): void {
  const control = /[^\P{Cc}\t\n\u0085]|[\uFFFE\uFFFF]/u.exec(text);
  if (control) throw unreadableAt(text, control.index, `it has the control character ${codePointOf(control[0])}`);
  for (const token of tokensOf(text)) {
    const objection = findObjection(token, text);
    if (objection) throw unreadableAt(text, token.offset, objection);
  }
}

function unreadableAt(text: string, offset: number, why: string): Unreadable {
  return new Unreadable(lineAt(text, offset), `is not valid YAML: ${why}`);
}

function explain(text: string, { code, message, pos: [at] }: YAMLError, unclosed: number | undefined): Unreadable {
  if (code === "MULTIPLE_DOCS")
    return unreadableAt(text, at, "a further document needs --- on a line of its own before it");
  if (unclosed !== undefined) return unreadableAt(text, unclosed, `the ${text[unclosed]} in this line is not closed`);
  return unreadableAt(text, Math.min(at, text.trimEnd().length), shorten(message, MAX_MESSAGE_CHARACTERS));
}

function parse(text: string): { root: ParsedNode | null; error?: YAMLError } {
  // Checking keys for uniqueness takes quadratic time, and kubectl lets the last one win.
  const [first, second] = parseYaml(text, { schema: "failsafe", uniqueKeys: false }, 2);
  const further = second && new YAMLParseError([second.range[0], second.range[1]], "MULTIPLE_DOCS", "");
  const error = first?.errors[0] ?? further;
  return { root: error ? null : (first?.contents ?? null), error };
}

/** The tree, and the text that its offsets are in. Its scalars are all still text. */
export function parsePiece(piece: Piece, budget: RepairBudget): { root: ParsedNode | null; text: string } {
  let { text } = piece;
  if (isOversized(text)) throw new BeyondLimit(1, BEYOND.size);
  let mended: { failure: Unreadable; lastLine: number } | undefined;
  budget.characters = Math.min(MAX_REPARSED_CHARACTERS, budget.characters + OWN_REPAIRS * text.length);
  for (;;) {
    const { root, error } = parse(text);
    if (error === undefined) {
      if (!piece.isJson) checkAsKubectl(text);
      return { root, text };
    }
    const unclosed = findUnclosed(text, error.pos[0]);
    const repaired = repair(text, error, unclosed);
    const failure = explain(text, error, unclosed);
    // A quote that lacks its partner was closed by the next value's, and the parser then stumbles just after that.
    const earlier = mended && failure.line <= mended.lastLine ? mended.failure : undefined;
    if (repaired === text) throw earlier ?? failure;
    if (text.length > budget.characters) throw earlier ?? new Unreadable(failure.line, TOO_MANY_REPAIRS);
    if (unclosed !== undefined && /["']/.test(text.charAt(unclosed)))
      mended = { failure, lastLine: lineAt(text, findEnd(text, unclosed) ?? 0) };
    budget.characters -= text.length;
    text = repaired;
  }
}
