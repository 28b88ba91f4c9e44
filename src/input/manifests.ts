// Reads YAML or JSON as kubectl and the API server would, so that `render` and `kubectl apply` agree.
import { type Fields, isMap } from "../text/json.ts";
import { decodeText } from "./decode.ts";
import { BEYOND, isOversized, MAX_FILE_ALIASED_MIB, MAX_FILE_DOCUMENTS, MAX_FILE_VALUES, MIB } from "./limits.ts";
import { explainDocument, type LineCause } from "./pasted.ts";
import { type Piece, splitDocuments } from "./pieces.ts";
import { Refusal } from "./problem.ts";
import { YamlReader } from "./yaml.ts";
import { BeyondLimit, invalid, objectionToCharacters, objectionToLines, Unreadable } from "./yaml-errors.ts";
import type { Place, Placed } from "./yaml-values.ts";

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
  content?: Pick<Placed, "value">;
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

/** What the documents of a file have come to so far. */
interface Tally {
  values: number;
  aliasedBytes: number;
}

function emptyTally(): Tally {
  return { values: 0, aliasedBytes: 0 };
}

/** Adds to `tally`. Throws `Unreadable`. */
function readContent({ text, firstLine, isJson }: Piece, reader: YamlReader, tally: Tally): Placed {
  const character = isJson ? undefined : objectionToCharacters(text, firstLine);
  if (character) throw character;
  const [root, further] = reader.read();
  if (further) throw invalid(further.place.line, "a further document needs --- on a line of its own before it");
  const objection = isJson ? undefined : (reader.objection ?? objectionToLines(reader.outline, firstLine));
  if (objection) throw objection;
  tally.values += root?.values ?? 1;
  tally.aliasedBytes += reader.aliasedBytes;
  if (tally.values > MAX_FILE_VALUES) throw new BeyondLimit(firstLine, BEYOND.fileValues);
  if (tally.aliasedBytes > MAX_FILE_ALIASED_MIB * MIB) throw new BeyondLimit(firstLine, BEYOND.fileAliases);
  return root ?? { value: null, place: { line: firstLine } };
}

function readDocument(piece: Piece, tally: Tally, defaultKind?: string): Document {
  const { text, firstLine } = piece;
  // A document's first line is that of the separator before it.
  const start = text.startsWith("\n") ? firstLine + 1 : firstLine;
  const failed = (line: number, message: string, cause?: LineCause): Document => {
    const failure = cause
      ? { line: firstLine + cause.line - 1, message: `is not valid YAML: ${cause.why}`, isTemplate: cause.isTemplate }
      : { line, message, isTemplate: false };
    return { ...piece, manifests: [], failure };
  };
  if (isOversized(text)) return failed(start, BEYOND.size);
  const reader = new YamlReader(text, firstLine);
  try {
    const content = readContent(piece, reader, tally);
    const manifests = toManifests(content, { kind: defaultKind });
    if (manifests) return { ...piece, content, manifests };
    const message = "is not a Kubernetes object: it has no kind";
    return { ...failed(content.place.line, message, explainDocument(reader.outline)), content };
  } catch (error) {
    if (error instanceof BeyondLimit) return failed(Math.max(start, error.line), error.message);
    if (!(error instanceof Unreadable)) throw error;
    return failed(error.line, error.message, explainDocument(reader.outline, error.line - firstLine + 1));
  }
}

/** It stands for all that is left unread. */
function refuseFile(text: string, line: number, message: string): Document {
  return { text, firstLine: 1, isJson: false, manifests: [], failure: { line, message, isTemplate: false } };
}

function* documentsIn(text: string, defaultKind?: string): Generator<Document, void> {
  const pieces = splitDocuments(text);
  const excess = pieces[MAX_FILE_DOCUMENTS];
  if (excess) return yield refuseFile(text, excess.firstLine, BEYOND.fileDocuments);
  const tally = emptyTally();
  for (const piece of pieces) {
    const document = readDocument(piece, tally, defaultKind);
    const { line = 1, message } = document.failure ?? {};
    if (message === BEYOND.fileValues || message === BEYOND.fileAliases) return yield refuseFile(text, line, message);
    yield document;
  }
}

/** The lines of a manifest's fields take far more memory than its values, so they are found again when one is asked for. */
export function readDocuments(text: string): Document[] {
  let latest: { piece: Piece; manifests: PlacedManifest[] } | undefined;
  function placeLater(piece: Piece, index: number, line: number): Place {
    return {
      line,
      get children() {
        if (latest?.piece !== piece) latest = { piece, manifests: readDocument(piece, emptyTally()).manifests };
        return latest.manifests[index]?.place.children;
      },
    };
  }
  return Array.from(documentsIn(text), ({ content, manifests, failure, ...piece }) => ({
    ...piece,
    content: content && { value: content.value },
    manifests: manifests.map(({ manifest, place }, at) => ({ manifest, place: placeLater(piece, at, place.line) })),
    failure,
  }));
}

/** Refuses the first document that fails. `defaultKind` is for one that names none. */
export function readManifests(bytes: Uint8Array, source: string, defaultKind?: string): Fields[] {
  return Array.from(documentsIn(decodeText(bytes, source), defaultKind), ({ manifests, failure }) => {
    if (failure) throw new Refusal(`${source}, line ${failure.line}`, failure.message);
    return manifests.map(({ manifest }) => manifest);
  }).flat();
}
