// Finds most documents that are beyond a limit from their tokens, in a fraction of the time that parsing takes.
import { CST, Lexer } from "yaml";
import { BEYOND, MAX_DOCUMENT_VALUES, MAX_NESTING } from "./limits.ts";

type TokenType = CST.TokenType | null;

/** Outside brackets, by the sign that announces them. */
const BLOCK_VALUES = new Map<TokenType, number>([
  ["seq-item-ind", 1],
  ["map-value-ind", 2],
  ["explicit-key-ind", 2],
]);

function* typesIn(text: string): Generator<TokenType> {
  let isScalar = false;
  for (const source of new Lexer().lex(text)) {
    const type: TokenType = isScalar ? "space" : CST.tokenType(source);
    isScalar = type === "scalar";
    if (type !== "space") yield type;
  }
}

/** The limit's message, if it is passed. */
export function findExcess(text: string): string | undefined {
  const [counts, brackets] = [new Map<TokenType, number>(), [] as TokenType[]];
  let [values, isEntryNext] = [0, false];
  for (const type of typesIn(text)) {
    // What is not YAML may repeat any one token, and has no values to count.
    const count = (counts.get(type) ?? 0) + 1;
    const isLineEnd = type === "newline" || type === "comment";
    if (count > MAX_DOCUMENT_VALUES) return isLineEnd ? BEYOND.lines : BEYOND.values;
    counts.set(type, count);
    if (isLineEnd) continue;

    const isInMap = brackets.at(-1) === "flow-map-start";
    const isOpening = type === "flow-map-start" || type === "flow-seq-start";
    if (type === "flow-map-end" || type === "flow-seq-end") brackets.pop();
    else if (type === "flow-error-end") brackets.length = 0;
    else values += (isEntryNext ? (isInMap ? 2 : 1) : 0) + (isInMap ? 0 : (BLOCK_VALUES.get(type) ?? 0));
    if (isOpening && brackets.push(type) > MAX_NESTING) return BEYOND.nesting;
    if (values > MAX_DOCUMENT_VALUES) return BEYOND.values;
    isEntryNext = isOpening || type === "comma";
  }
  return undefined;
}
