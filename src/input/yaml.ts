// Parses YAML within our limits. Of the libraries, js-yaml 4 is the nearest to kubectl: version 5 and `yaml` refuse
// what goes on between brackets or quotes without indentation.
import { loadAll, Schema, type State, Type, YAMLException } from "js-yaml";
import { BEYOND, MAX_DOCUMENT_COLLECTIONS, MAX_DOCUMENT_MIB, MAX_DOCUMENT_VALUES, MAX_NESTING, MIB } from "./limits.ts";
import { BeyondLimit, explainError, invalid, lineAt, notClosed, objectionTo, type Unreadable } from "./yaml-errors.ts";
import { listNode, mapNode, type Node, scalarNode } from "./yaml-values.ts";

/** Any tag passes, and every scalar stays text. */
const UNTYPED = new Schema(
  (["scalar", "sequence", "mapping"] as const).map((kind) => new Type("", { kind, multi: true })),
);

/** Spaces, comments, a tag and an anchor. */
const BEFORE_CONTENT = /(?:[ \t\n]+|#.*|[&!][^\s,\]}]*)*/y;

const AFTER_VALUE = /^[ \t]*($|[\n#,\]}])/;

/** With the fields that the library's types leave out. */
interface ParserState extends State {
  tag?: string | null;
  anchor?: string | null;
  anchorMap?: Record<string, unknown>;
}

interface Opening {
  line: number;
  /** Of its content, which for an empty value is that of the next. */
  start: number;
  startLine: number;
  isInBrackets: boolean;
  nodesBefore: number;
  valuesBefore: number;
}

/**
 * The library tells of each node as it opens and closes, and keeps no lines. So each node's result is replaced by its
 * index in `#nodes`, and the library then hands us lists of indexes, and maps from index to index.
 */
export class YamlReader {
  /** The lines, less the text under | and >, and the tabs that are allowed between quotes and brackets. */
  readonly outline: string[];
  /** The first value that the standard allows, and kubectl does not. */
  objection: Unreadable | undefined;
  aliasedBytes = 0;

  readonly #text: string;
  readonly #firstLine: number;
  readonly #nodes: Node[] = [];
  readonly #open: Opening[] = [];
  #latest: { start: number; endLine: number } | undefined;
  #values = 0;
  #collections = 0;

  constructor(text: string, firstLine = 1) {
    [this.#text, this.#firstLine] = [text, firstLine];
    this.outline = text.split("\n");
  }

  /** The root of each document. Throws `Unreadable`. */
  read(): Node[] {
    const listener = (event: string, state: State): void => (event === "open" ? this.#begin(state) : this.#end(state));
    try {
      return loadAll(this.#text, null, { schema: UNTYPED, listener }).map((index) =>
        this.#nodeOf(index, this.#firstLine),
      );
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const unfinished = this.#open.findLast(({ isInBrackets }) => !isInBrackets);
      if (unfinished) this.#clearOutline(unfinished, error.mark.line + 2);
      const cutShort = this.#latest?.endLine === error.mark.line ? this.#latest : undefined;
      const open = error.reason.endsWith("quoted scalar") ? this.#open.at(-1) : unfinished;
      throw explainError(error, this.#text, this.#firstLine, { open: open?.start, spanning: cutShort?.start });
    }
  }

  #begin({ position, line: linesBefore }: State): void {
    const line = this.#firstLine + linesBefore;
    // One more holds a scalar, and one a value that the library first takes for a key.
    if (this.#open.length > MAX_NESTING + 1) throw new BeyondLimit(line, BEYOND.nesting);
    BEFORE_CONTENT.lastIndex = position;
    const before = BEFORE_CONTENT.exec(this.#text)?.[0] ?? "";
    const [start, parent] = [position + before.length, this.#open.at(-1)];
    this.#open.push({
      line,
      start,
      startLine: line - 1 + lineAt(before, before.length),
      isInBrackets: !!parent && (parent.isInBrackets || (start > parent.start && this.#startsWith(parent, "[{"))),
      nodesBefore: this.#nodes.length,
      valuesBefore: this.#values,
    });
  }

  #end(state: ParserState): void {
    const opening = this.#open.pop();
    if (opening === undefined) return;
    const { kind, result, anchor, anchorMap = {}, line, position } = state;
    const isAlias = !kind && result !== null && this.#nodes.length === opening.nodesBefore;
    const node = isAlias ? this.#follow(result, opening.startLine) : this.#build(state, opening);
    this.#values = opening.valuesBefore + node.values;
    if (this.#values > MAX_DOCUMENT_VALUES)
      throw isAlias
        ? new BeyondLimit(opening.startLine, BEYOND.aliasedValues)
        : new BeyondLimit(this.#firstLine, BEYOND.values);
    if (this.#collections > MAX_DOCUMENT_COLLECTIONS) throw new BeyondLimit(this.#firstLine, BEYOND.collections);
    if (node.levels > MAX_NESTING) throw new BeyondLimit(opening.startLine, BEYOND.nesting);

    state.result = this.#nodes.push(node) - 1;
    if (anchor) anchorMap[anchor] = state.result;
    const source = kind === "scalar" ? this.#text.slice(opening.start, position) : "";
    const isSpanning = kind === "scalar" && line + this.#firstLine > opening.startLine;
    // A quote that lacks its partner is closed by the next value's, whose text the library would take for a key.
    if (isSpanning && this.#startsWith(opening, `"'`) && !AFTER_VALUE.test(this.#text.slice(position)))
      throw invalid(opening.startLine, notClosed(source.charAt(0)));
    const why = objectionTo(source, anchor, opening.isInBrackets);
    if (why) this.objection ??= invalid(anchor ? opening.line : opening.startLine, why);
    if (kind && !opening.isInBrackets) this.#clearOutline(opening, line);
    this.#latest = isSpanning ? { start: opening.start, endLine: line } : undefined;
  }

  #follow(target: unknown, line: number): Node {
    // What has no index yet is still open, so the alias stands inside it.
    if (typeof target !== "number") throw new BeyondLimit(line, BEYOND.nesting);
    const node = this.#nodeOf(target, line);
    this.aliasedBytes += node.bytes;
    if (this.aliasedBytes > MAX_DOCUMENT_MIB * MIB) throw new BeyondLimit(line, BEYOND.aliasedSize);
    // Whoever changes the one must not change the other.
    return node.levels === 0 ? node : { ...node, value: structuredClone(node.value) };
  }

  #build({ result, tag }: ParserState, opening: Opening): Node {
    if (result === null) return scalarNode("", tag ?? "?", opening.line);
    const line = opening.startLine;
    if (typeof result === "string") return scalarNode(result, tag, line, this.#startsWith(opening, "|"));
    const node = this.#nodeOf(result, line);
    return tag && node.text !== undefined ? scalarNode(node.text, tag, line) : node;
  }

  /** An item that is left out has no index, and nor has the map in [a: b]. */
  #nodeOf(result: unknown, line: number): Node {
    if (typeof result !== "object" || result === null)
      return this.#nodes[Number(result ?? -1)] ?? scalarNode("", "?", line);
    this.#collections++;
    if (Array.isArray(result) && result.length > MAX_DOCUMENT_VALUES)
      throw new BeyondLimit(this.#firstLine, BEYOND.values);
    const toNode = (child: unknown): Node => this.#nodeOf(child, line);
    if (Array.isArray(result)) return listNode(result.map(toNode), line);
    const pairs = Object.entries(result).map(([key, value]): [Node, Node] => [toNode(key), toNode(value)]);
    return mapNode(pairs, line);
  }

  #startsWith({ start }: Opening, signs: string): boolean {
    return signs.includes(this.#text[start] ?? " ");
  }

  /** From the line after its first. `last` is the index of the line that the parser is in. */
  #clearOutline(opening: Opening, last: number): void {
    const from = opening.startLine - this.#firstLine + 1;
    if (this.#startsWith(opening, "|>")) this.outline.fill("", from, last);
    if (!this.#startsWith(opening, `"'[{`)) return;
    for (const [at, line] of this.outline.slice(from, last + 1).entries())
      this.outline[from + at] = ` ${line.replaceAll("\t", " ")}`;
  }
}

/** The first document's value, as kubectl reads a kubeconfig. Throws `Unreadable`, which quotes nothing of the text. */
export function readYaml(text: string): unknown {
  return new YamlReader(text).read()[0]?.value ?? null;
}
