// Cuts a file into documents before any parsing, as kubectl does, so that a broken document hides no other.
import { fieldsOf, parseJson, textOf } from "../text/json.ts";
import { isOversized, MAX_FILE_DOCUMENTS } from "./limits.ts";
import { lineAt } from "./yaml-errors.ts";

/** The text of one document. */
export interface Piece {
  text: string;
  firstLine: number;
  isJson: boolean;
}

const SEPARATOR = /^---[ \t]*(?:#.*)?$/m;
/** One more than the limit shows that it is passed. */
const MAX_PIECES = MAX_FILE_DOCUMENTS + 1;

/** Each part begins on the line where the one before it ends. */
function toPieces(parts: string[], isJson: boolean, start = 1): Piece[] {
  let line = start;
  return parts.map((text) => {
    const firstLine = line;
    line += lineAt(text, text.length) - 1;
    return { text, firstLine, isJson };
  });
}

/** The objects from `start` on, each with what is before it, up to the end or a closing bracket. */
function cutObjects(text: string, start: number): { parts: string[]; end: number } {
  const parts: string[] = [];
  let [end, depth, isInString] = [start, 0, false];
  for (let at = start; at < text.length && parts.length < MAX_PIECES; at++) {
    const mark = text[at];
    if (mark === "\\") at++;
    else if (mark === '"') isInString = !isInString;
    else if (isInString) continue;
    else if (mark === "{") depth++;
    else if (mark === "}" && --depth === 0) parts.push(text.slice(end, (end = at + 1)));
    else if (mark === "]" && depth === 0) break;
  }
  return { parts, end };
}

/** Objects one after another, as jq prints them. Undefined unless all of the text is that. */
function splitJson(text: string): string[] | undefined {
  if (!/^\s*\{/.test(text)) return undefined;
  const { parts, end } = cutObjects(text, 0);
  if (parts.length === MAX_PIECES) return parts;
  const isJson = (part: string): boolean => isOversized(part) || parseJson(part) !== undefined;
  return text.slice(end).trim() === "" && parts.every(isJson) ? parts : undefined;
}

function itemsOfJson({ text, firstLine }: Piece): Piece[] | undefined {
  const opening = /"items"\s*:\s*\[/.exec(text);
  if (!opening) return undefined;
  const start = opening.index + opening[0].length;
  const { parts, end } = cutObjects(text, start);
  const rest = text.slice(0, start) + text.slice(end);
  const { kind, items } = fieldsOf(isOversized(rest) ? undefined : parseJson(rest));
  const isList = textOf(kind)?.endsWith("List") && Array.isArray(items) && items.length === 0;
  if (!isList && parts.length < MAX_PIECES) return undefined;
  const objects = parts.map((part) => part.replace(/^(\s*),/, "$1"));
  return toPieces(objects, true, firstLine + lineAt(text, start) - 1);
}

function itemsOfYaml({ text, firstLine }: Piece): Piece[] | undefined {
  const opening = /^items: *\n(?=( {0,8})- )/m.exec(text);
  if (!opening || !/^kind: +["']?\w*List\b/m.test(text)) return undefined;
  const [start, indent] = [opening.index + opening[0].length, opening[1]];
  const length = text.slice(start).search(/^[^\s#-]/m);
  const end = length < 0 ? text.length : start + length;
  const parts = text.slice(start, end).split(new RegExp(`^(?=${indent}- )`, "m"), MAX_PIECES);
  const maps = parts.map((part) => part.replace("-", " "));
  return [
    { text: text.slice(0, start) + text.slice(end), firstLine, isJson: false },
    ...toPieces(maps, false, firstLine + lineAt(text, start) - 1),
  ];
}

/** The items of a large List count as documents, as `kubectl get` prints a whole cluster's objects as one. */
export function splitDocuments(text: string): Piece[] {
  const json = splitJson(text);
  return toPieces(json ?? text.split(SEPARATOR, MAX_PIECES), json !== undefined).flatMap((piece) => {
    const items = isOversized(piece.text) ? (piece.isJson ? itemsOfJson : itemsOfYaml)(piece) : undefined;
    return items ?? piece;
  });
}
