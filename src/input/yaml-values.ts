// From a document's text to the value that the API server would get, and the line of each field in it.
import { type Alias, isAlias, isMap, isScalar, isSeq, LineCounter, type YAMLMap } from "yaml";
import { isMap as isFields } from "../text/json.ts";
import { shorten } from "../text/shorten.ts";
import { BEYOND, MAX_FILE_ALIASED_MIB, MAX_FILE_VALUES, MAX_NESTING, MIB } from "./limits.ts";
import { ODD_INDENTATION } from "./pasted.ts";
import type { Piece } from "./pieces.ts";
import { keysOf } from "./problem.ts";
import { expansionOf } from "./yaml-aliases.ts";
import { BeyondLimit, Unreadable } from "./yaml-parser.ts";
import { readScalar } from "./yaml-scalars.ts";
import { MAX_REPARSED_CHARACTERS, parsePiece, type RepairBudget } from "./yaml-syntax.ts";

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

/** What the documents of a file have come to so far. */
export interface Tally {
  values: number;
  aliasedBytes: number;
  repairs: RepairBudget;
}

export function emptyTally(): Tally {
  return { values: 0, aliasedBytes: 0, repairs: { characters: MAX_REPARSED_CHARACTERS } };
}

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

/** Adds to `tally`. Throws `Unreadable`. */
export function readPiece(piece: Piece, tally: Tally): Placed {
  const { root, text } = parsePiece(piece, tally.repairs);
  const lines = new LineCounter();
  for (const { index } of `\n${text}`.matchAll(/\n/g)) lines.addNewLine(index);
  const expansion = expansionOf(root, text);
  tally.values += expansion.values;
  tally.aliasedBytes += expansion.aliasedBytes;
  if (tally.values > MAX_FILE_VALUES) throw new BeyondLimit(1, BEYOND.fileValues);
  if (tally.aliasedBytes > MAX_FILE_ALIASED_MIB * MIB) throw new BeyondLimit(1, BEYOND.fileAliases);

  const lineOf = (node: unknown): number =>
    lines.linePos((isAlias(node) || isScalar(node) || isMap(node) || isSeq(node) ? node.range?.[0] : 0) ?? 0).line;
  const invalid = (node: unknown, why: string): Unreadable => new Unreadable(lineOf(node), `is not valid YAML: ${why}`);

  function readAlias(alias: Alias, levels: number): Placed {
    const target = expansion.targets.get(alias);
    if (target === undefined)
      throw invalid(alias, `no anchor &${shorten(alias.source, 80)} comes before it in this document`);
    return read(target, levels);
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
    const line = lineOf(node) + piece.firstLine - 1;
    if (isScalar(node)) {
      const value = readScalar(node);
      if (Number.isNaN(value))
        throw invalid(node, "kubectl cannot turn the value into JSON; write it in quotes, without a tag");
      return { value, place: { line, ...(node.type === "BLOCK_LITERAL" && { literalAfter: line }) } };
    }
    if (!isSeq(node) && !isMap(node)) return { value: null, place: { line } };
    if (levels === 0) throw new BeyondLimit(lineOf(node), BEYOND.nesting);
    if (node.items.length === 0) return { value: isSeq(node) ? [] : {}, place: { line } };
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
