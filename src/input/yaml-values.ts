// The value that the API server would get for each node of a document, and the line of each field in it.
import { isMap } from "../text/json.ts";
import { ODD_INDENTATION } from "./pasted.ts";
import { keysOf } from "./problem.ts";
import { invalid } from "./yaml-errors.ts";
import { readScalar } from "./yaml-scalars.ts";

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

/** What a node comes to with its aliases written out. It is reckoned, so that none has to be. */
interface Size {
  values: number;
  bytes: number;
  levels: number;
}

export interface Node extends Placed, Size {
  /** Of a scalar. */
  text?: string;
  isPlain?: boolean;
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

function sizeAround(children: Node[]): Size {
  const size = { values: 1, bytes: 0, levels: 1 };
  for (const { values, bytes, levels } of children) {
    size.values += values;
    size.bytes += bytes;
    size.levels = Math.max(size.levels, levels + 1);
  }
  return size;
}

/** The tag of a scalar with neither tag nor quotes is "?". */
export function scalarNode(text: string, tag: string | null | undefined, line: number, isLiteral = false): Node {
  const value = tag ? readScalar(text, tag) : text;
  if (Number.isNaN(value))
    throw invalid(line, "kubectl cannot turn the value into JSON; write it in quotes, without a tag");
  const place = isLiteral ? { line, literalAfter: line } : { line };
  return { value, place, text, isPlain: tag === "?", values: 1, bytes: Buffer.byteLength(text), levels: 0 };
}

export function listNode(items: Node[], line: number): Node {
  const children = new Map(items.map(({ place }, index) => [index, place]));
  return { value: items.map(({ value }) => value), place: { line, children }, ...sizeAround(items) };
}

/** In kubectl a merge key overrides the keys above it. Of several maps, the first wins. */
function merged(line: number, { value, place }: Placed): [string, Placed][] {
  const maps = Array.isArray(value)
    ? value.map((map, index): Placed => ({ value: map, place: place.children?.get(index) ?? place }))
    : [{ value, place }];
  return maps.toReversed().flatMap((map) => {
    if (!isMap(map.value)) throw invalid(line, "<< needs a map, or a list of maps");
    const values = new Map(Object.entries(map.value));
    return Array.from(map.place.children ?? [], ([name, child]): [string, Placed] => [
      String(name),
      { value: values.get(String(name)) ?? null, place: child },
    ]);
  });
}

function toFields([key, node]: [Node, Node]): [string, Placed][] {
  const [{ line }, name] = [key.place, key.value];
  if (key.isPlain && key.text === "<<") return merged(line, node);
  if (typeof name !== "string" && typeof name !== "number" && typeof name !== "boolean")
    throw invalid(line, "a key must be text");
  // To YAML it begins a key, which thus lands at the wrong level.
  if (key.isPlain && ODD_INDENTATION.test(key.text ?? "")) throw invalid(line, "a key begins with a space");
  return [[String(name), { value: node.value, place: { ...node.place, line } }]];
}

/** Of a key that is written twice, the last counts. */
export function mapNode(pairs: [Node, Node][], line: number): Node {
  const fields = [...new Map(pairs.flatMap(toFields))];
  // The API server drops a field that is null, as `sparkConf:` with nothing under it is.
  const entries = fields.flatMap(([name, { value }]) => (value === null ? [] : [[name, value]]));
  const children = new Map(fields.map(([name, { place }]) => [name, place]));
  return { value: Object.fromEntries(entries), place: { line, children }, ...sizeAround(pairs.flat()) };
}
