// The YAML library within our limits. Left alone, it takes a kilobyte of memory for two bytes of text.
import { Composer, CST, type Document, Lexer, Parser } from "yaml";
import { BEYOND, MAX_DOCUMENT_COLLECTIONS, MAX_DOCUMENT_VALUES, MAX_NESTING } from "./limits.ts";
import { findExcess } from "./yaml-counts.ts";

/** Why a document cannot be read. `line` counts from the start of its piece. */
export class Unreadable extends Error {
  readonly line: number;

  constructor(line: number, message: string) {
    super(message);
    this.line = line;
  }
}

export class BeyondLimit extends Unreadable {}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

function* parseWithinLimits(text: string): Generator<CST.Token> {
  const parser = new Parser();
  let [collections, latestStart] = [0, -1];
  for (const source of new Lexer().lex(text)) {
    yield* parser.next(source);
    // It also holds the document, and a scalar.
    if (parser.stack.length > MAX_NESTING + 2) throw new BeyondLimit(lineAt(text, parser.offset), BEYOND.nesting);
    const open = parser.stack.at(-1);
    if (!CST.isCollection(open) || open.offset <= latestStart) continue;
    latestStart = open.offset;
    if (++collections > MAX_DOCUMENT_COLLECTIONS) throw new BeyondLimit(1, BEYOND.collections);
  }
  yield* parser.end();
}

/** At least one document, and at most `maxDocuments`. Throws `BeyondLimit`. */
export function parseYaml(
  text: string,
  options: ConstructorParameters<typeof Composer>[0],
  maxDocuments: number,
): Document.Parsed[] {
  // A shorter text is parsed soon enough.
  const excess = text.length > MAX_DOCUMENT_VALUES / 4 ? findExcess(text) : undefined;
  if (excess) throw new BeyondLimit(1, excess);
  const { stackTraceLimit } = Error;
  // It goes on after an error, and may make one for each character.
  Error.stackTraceLimit = 0;
  try {
    const documents: Document.Parsed[] = [];
    for (const document of new Composer(options).compose(parseWithinLimits(text), true, text.length))
      if (documents.push(document) === maxDocuments) break;
    return documents;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
