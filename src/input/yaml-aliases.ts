// What a document comes to with its aliases written out. It is reckoned, so that none has to be.
import { type Alias, isAlias, isCollection, isNode, isPair, isScalar, type Node } from "yaml";
import { BEYOND, MAX_DOCUMENT_MIB, MAX_DOCUMENT_VALUES, MIB } from "./limits.ts";
import { BeyondLimit, lineAt } from "./yaml-parser.ts";

export interface Expansion {
  /** An alias means the last anchor of its name before it, if there is one. */
  targets: Map<Alias, Node | undefined>;
  values: number;
  aliasedBytes: number;
}

/** Throws `BeyondLimit`. */
export function expansionOf(root: unknown, text: string): Expansion {
  const [anchors, targets] = [new Map<string, Node>(), new Map<Alias, Node | undefined>()];
  const sizes = new Map<Node | undefined, [values: number, bytes: number]>([[undefined, [1, 0]]]);
  let [values, bytes, aliasedBytes] = [0, 0, 0];

  function addAlias(alias: Alias): void {
    const beyond = (limit: string): BeyondLimit => new BeyondLimit(lineAt(text, alias.range?.[0] ?? 0), limit);
    targets.set(alias, anchors.get(alias.source));
    const size = sizes.get(targets.get(alias));
    // It stands inside what it names.
    if (size === undefined) throw beyond(BEYOND.nesting);
    [values, bytes, aliasedBytes] = [values + size[0], bytes + size[1], aliasedBytes + size[1]];
    if (values > MAX_DOCUMENT_VALUES) throw beyond(BEYOND.aliasedValues);
    if (aliasedBytes > MAX_DOCUMENT_MIB * MIB) throw beyond(BEYOND.aliasedSize);
  }

  function add(node: unknown): void {
    if (isAlias(node)) return addAlias(node);
    if (isPair(node)) return [node.key, node.value].forEach(add);
    if (++values > MAX_DOCUMENT_VALUES) throw new BeyondLimit(1, BEYOND.values);
    if (!isNode(node)) return;
    const [valuesBefore, bytesBefore] = [values - 1, bytes];
    if (node.anchor) anchors.set(node.anchor, node);
    // This also flattens a quoted text, which the parser has joined at 32 bytes a character.
    if (isScalar(node)) bytes += Buffer.byteLength(node.source ?? "");
    if (isCollection(node)) node.items.forEach(add);
    if (node.anchor) sizes.set(node, [values - valuesBefore, bytes - bytesBefore]);
  }

  add(root);
  return { targets, values, aliasedBytes };
}
