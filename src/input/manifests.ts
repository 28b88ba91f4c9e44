// Reads YAML or JSON as kubectl and the API server would, so that `render` and `kubectl apply` agree.
import { type Fields, isMap } from "../text/json.ts";
import { decodeText } from "./decode.ts";
import { explainDocument, type LineCause } from "./pasted.ts";
import { Refusal } from "./problem.ts";
import { type Piece, splitDocuments, Unreadable } from "./yaml-syntax.ts";
import { type Place, type Placed, readPiece } from "./yaml-values.ts";

export { writeManifest } from "./yaml-writer.ts";

export interface PlacedManifest {
  manifest: Fields;
  place: Place;
}

export interface Failure {
  line: number;
  message: string;
  isTemplate: boolean;
}

export interface Document extends Piece {
  /** Unset if it is not YAML. */
  content?: Placed;
  /** Several for a List, and none for an empty or a failed document. */
  manifests: PlacedManifest[];
  failure?: Failure;
}

/** Undefined if something has no kind. The items of a typed list, such as a PodList, may leave theirs out. */
function toManifests({ value, place }: Placed, defaults: Fields): PlacedManifest[] | undefined {
  if (value === null) return [];
  if (!isMap(value)) return undefined;
  const manifest = value["kind"] === undefined ? { ...defaults, ...value } : value;
  const { apiVersion, kind, items = [] } = manifest;
  if (typeof kind !== "string" || kind === "") return undefined;
  if (!kind.endsWith("List") || !Array.isArray(items)) return [{ manifest, place }];
  const places = place.children?.get("items")?.children;
  const ofItems = { apiVersion, kind: kind.slice(0, -"List".length) };
  const found = items.map((item, index) => toManifests({ value: item, place: places?.get(index) ?? place }, ofItems));
  return found.every((each) => each !== undefined) ? found.flat() : undefined;
}

function toFailure({ firstLine }: Piece, line: number, message: string, cause: LineCause | undefined): Failure {
  if (cause === undefined) return { line, message, isTemplate: false };
  return { line: firstLine + cause.line - 1, message: `is not valid YAML: ${cause.why}`, isTemplate: cause.isTemplate };
}

function readDocument(piece: Piece, defaultKind?: string): Document {
  try {
    const content = readPiece(piece);
    const manifests = toManifests(content, { kind: defaultKind });
    if (manifests) return { ...piece, content, manifests };
    const message = "is not a Kubernetes object: it has no kind";
    const failure = toFailure(piece, content.place.line, message, explainDocument(piece.text));
    return { ...piece, content, manifests: [], failure };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    const cause = explainDocument(piece.text, error.line);
    return {
      ...piece,
      manifests: [],
      failure: toFailure(piece, piece.firstLine + error.line - 1, error.message, cause),
    };
  }
}

/** `defaultKind` is for a document that names none. */
export function readDocuments(text: string, defaultKind?: string): Document[] {
  return splitDocuments(text).map((piece) => readDocument(piece, defaultKind));
}

/** Refuses the first document that fails. */
export function readManifests(bytes: Uint8Array, source: string, defaultKind?: string): Fields[] {
  return readDocuments(decodeText(bytes, source), defaultKind).flatMap(({ manifests, failure }) => {
    if (failure) throw new Refusal(`${source}, line ${failure.line}`, failure.message);
    return manifests.map(({ manifest }) => manifest);
  });
}
