// From a document's text to the value that the API server would get, and the line of each field in it.
import { type Alias, isAlias, isMap, isScalar, isSeq, LineCounter, type ParsedNode, visit, type YAMLMap } from "yaml";
import { isMap as isFields } from "../text/json.ts";
import { MAX_NESTING } from "./parse.ts";
import { ODD_INDENTATION } from "./pasted.ts";
import { keysOf } from "./problem.ts";
import { readScalar } from "./yaml-scalars.ts";
import { parsePiece, type Piece, Unreadable } from "./yaml-syntax.ts";

/** Where a value was written. What an alias or a merge key brings in is at its anchor, where one would edit it. */
export interface Place {
  /** Of its key, if it has one. */
  line: number;
  children?: Map<string | number, Place>;
  /** The text under a `|`, whose lines are the file's, begins after this line. */
  literalAfter?: number;
}

export interface Placed {
  value: unknown;
  place: Place;
}

// Enough for any honest use of anchors, and too few to blow a small file up into gigabytes.
const MAX_ALIASED_VALUES = 100_000;

/** Of the field, or else of the nearest of its parents that is there. */
export function placeOf(root: Place, path: string): Place {
  let place = root;
  for (const key of keysOf(path)) {
    const child = place.children?.get(key);
    if (child === undefined) break;
    place = child;
  }
  return place;
}

/** An alias means the last anchor of its name before it. */
function resolveAliases(root: ParsedNode): Map<Alias, unknown> {
  const [anchors, targets] = [new Map<string, unknown>(), new Map<Alias, unknown>()];
  visit(root, {
    Node(_, node) {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return targets;
}

/** Throws `Unreadable`. */
export function readPiece(piece: Piece): Placed {
  const { root, text } = parsePiece(piece);
  const lines = new LineCounter();
  for (const { index } of `\n${text}`.matchAll(/\n/g)) lines.addNewLine(index);
  const targets = root ? resolveAliases(root) : new Map<Alias, unknown>();
  let [openAliases, aliasedValues] = [0, 0];

  const lineOf = (node: unknown): number =>
    lines.linePos((isAlias(node) || isScalar(node) || isMap(node) || isSeq(node) ? node.range?.[0] : 0) ?? 0).line;
  const invalid = (node: unknown, why: string): Unreadable => new Unreadable(lineOf(node), `is not valid YAML: ${why}`);

  function readAlias(alias: Alias, levels: number): Placed {
    const target = targets.get(alias);
    if (target === undefined) throw invalid(alias, `no anchor &${alias.source} comes before it in this document`);
    openAliases++;
    const placed = read(target, levels);
    openAliases--;
    return placed;
  }

  function readKey(key: unknown, levels: number): string {
    const { value } = read(key, levels);
    if (typeof value !== "string" && typeof value !== "number" && typeof value !== "boolean")
      throw invalid(key, "a key must be text");
    // To YAML it begins a key, which thus lands at the wrong level.
    if (isScalar(key) && key.type === "PLAIN" && ODD_INDENTATION.test(String(value)))
      throw invalid(key, "a key begins with a space");
    return String(value);
  }

  /** In kubectl a merge key overrides the keys above it. Of several maps, the first wins. */
  function readMerged(key: unknown, { value, place }: Placed): [string, Placed][] {
    const maps = Array.isArray(value)
      ? value.map((map, index): Placed => ({ value: map, place: place.children?.get(index) ?? place }))
      : [{ value, place }];
    return maps.toReversed().flatMap((map) => {
      if (!isFields(map.value)) throw invalid(key, "<< needs a map, or a list of maps");
      const values = new Map(Object.entries(map.value));
      return Array.from(map.place.children ?? [], ([name, child]): [string, Placed] => [
        String(name),
        { value: values.get(String(name)) ?? null, place: child },
      ]);
    });
  }

  function readFields(map: YAMLMap, levels: number): Map<string, Placed> {
    const entries = map.items.flatMap(({ key, value: node }): [string, Placed][] => {
      if (isScalar(key) && key.type === "PLAIN" && key.source === "<<") return readMerged(key, read(node, levels));
      const name = readKey(key, levels);
      const { value, place } = read(node, levels);
      return [[name, { value, place: { ...place, line: lineOf(key) + piece.firstLine - 1 } }]];
    });
    return new Map(entries);
  }

  function read(node: unknown, levels: number): Placed {
    if (isAlias(node)) return readAlias(node, levels);
    if (openAliases > 0 && ++aliasedValues > MAX_ALIASED_VALUES)
      throw invalid(node, `its aliases stand for more than ${MAX_ALIASED_VALUES} values`);
    const line = lineOf(node) + piece.firstLine - 1;
    if (isScalar(node)) {
      const value = readScalar(node);
      if (Number.isNaN(value))
        throw invalid(node, "kubectl cannot turn the value into JSON; write it in quotes, without a tag");
      return { value, place: { line, ...(node.type === "BLOCK_LITERAL" && { literalAfter: line }) } };
    }
    if (!isSeq(node) && !isMap(node)) return { value: null, place: { line } };
    if (levels === 0) throw new Unreadable(lineOf(node), `is nested more than ${MAX_NESTING} levels deep`);
    if (isSeq(node)) {
      const items = node.items.map((item) => read(item, levels - 1));
      const children = new Map(items.map(({ place }, index) => [index, place]));
      return { value: items.map(({ value }) => value), place: { line, children } };
    }
    const fields = [...readFields(node, levels - 1)];
    // The API server drops a field that is null, as `sparkConf:` with nothing under it is.
    const value = Object.fromEntries(
      fields.flatMap(([name, field]) => (field.value === null ? [] : [[name, field.value]])),
    );
    return { value, place: { line, children: new Map(fields.map(([name, { place }]) => [name, place])) } };
  }

  return read(root, MAX_NESTING);
}
