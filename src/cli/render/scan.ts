// What one file of a repository holds: applications, what they need, and applications that cannot be checked.
import { createReadStream } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { asciiOf, decodeText } from "../../input/decode.ts";
import { MAX_FILE_MIB } from "../../input/limits.ts";
import { type Document, type PlacedManifest, readDocuments } from "../../input/manifests.ts";
import { asError, asWarning, type Finding, Refusal } from "../../input/problem.ts";
import { type Fields, fieldsOf, isMap, textOf } from "../../text/json.ts";
import { readInput, whyUnreadable } from "../common/input.ts";
import { isOurs } from "./check-manifest.ts";
import { type FoundFile, isManifestName } from "./find-files.ts";

export interface Scan {
  manifests: PlacedManifest[];
  /** The absolute paths of the files that it names as Kustomize patches. */
  patches: string[];
  findings: Finding[];
}

const NOTHING: Scan = { manifests: [], patches: [], findings: [] };

// In YAML, JSON, Python or HCL, whatever quotes and spaces it has.
const OUR_KIND = /\bkind\W{0,4}[:=]\W{0,10}(?:ScheduledSparkApplication|SparkApplication|SparkConnect)\b/;
const OUR_VERSION = /\bapiVersion\W{1,12}sparkoperator\.k8s\.io\b/;

const TEMPLATE_NAME = /\.(j2|jinja2?|tpl|tmpl|gotmpl|templ|template|envsubst|in)$/i;
const PROSE_NAME = /\.(md|mdx|markdown|rst|adoc|html?|log|patch|diff)$/i;
const KUSTOMIZATION_NAME = /^(kustomization\.ya?ml|Kustomization)$/;
const MAX_PROGRAM_BYTES = 2 ** 20;

const NAMED_BY_JOBS = new Set<unknown>(["ConfigMap", "Secret"]);

const PIPE_IT = "pipe the finished manifest into: firesteel render --check -";

function mentionsOurs(text: string): boolean {
  return OUR_KIND.test(text) || OUR_VERSION.test(text);
}

/** A shell's * names all sorts of files. */
function isMeantAsManifest({ path, isNamed }: FoundFile): boolean {
  return isNamed && (path === "-" || isManifestName(path));
}

async function hugeFileMentionsOurs(path: string): Promise<boolean> {
  let tail = "";
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) {
    const text = tail + asciiOf(chunk);
    if (mentionsOurs(text)) return true;
    tail = text.slice(-100);
  }
  return false;
}

/** A mere reference to an application, as an owner's or a CRD's, has no spec near it. */
function findEmbedded(text: string): number | undefined {
  const lines = text.split("\n");
  const index = lines.findIndex((line) => OUR_KIND.test(line));
  return index >= 0 && OUR_VERSION.test(text) && /\bspec\b/.test(text) ? index : undefined;
}

function holdsOurs(value: unknown): boolean {
  if (typeof value === "string") return findEmbedded(value) !== undefined;
  if (typeof value !== "object" || value === null) return false;
  return (isMap(value) && isOurs(value) && "spec" in value) || Object.values(value).some(holdsOurs);
}

function patchesOf({ patches, patchesStrategicMerge }: Fields, file: string): string[] {
  const entries: unknown[] = [patches, patchesStrategicMerge].flat();
  const paths = entries.flatMap((entry) => textOf(entry) ?? textOf(fieldsOf(entry)["path"]) ?? []);
  return paths.map((path) => resolve(dirname(file), path));
}

/** Sound YAML of another sort, such as Helm's values or a kustomization, which may well speak of our kinds. */
function isForeign({ content, text }: Document): boolean {
  // Pasted characters can turn an application's own keys into others.
  return (
    typeof content?.value === "object" &&
    !/^\W?(kind|apiVersion)\W+(Scheduled)?spark/im.test(text) &&
    !isOurs(fieldsOf(content.value))
  );
}

function findEnclosed(document: Document, file: string): Finding[] {
  const { text, firstLine, content, manifests, failure } = document;
  const others = manifests.map(({ manifest }) => manifest).filter((each) => !isOurs(each));
  if (!holdsOurs(failure && isForeign(document) ? content?.value : others)) return [];
  const line = firstLine + (findEmbedded(text) ?? 0);
  return [
    asWarning({ path: file, line, message: `an application inside another document is not checked; ${PIPE_IT}` }),
  ];
}

/** `mustBeSound`: kubectl would be given this file, and would stop at any document that fails. */
function checkFailure(document: Document, found: FoundFile, mustBeSound: boolean): Finding[] {
  if (document.failure === undefined) return [];
  const { path, isNamed } = found;
  const { line, message, isTemplate } = document.failure;
  const isApplication = mentionsOurs(document.text) && !isForeign(document);
  if (isTemplate) {
    const advice = `is a template, so its application is not checked; ${PIPE_IT}`;
    if (!isApplication) return [];
    return [isNamed ? asError({ path, line, message }) : asWarning({ path, line, message: advice })];
  }
  const isError = isApplication || mustBeSound || (isMeantAsManifest(found) && document.content === undefined);
  return isError ? [asError({ path, line, message })] : [];
}

function scanManifests(text: string, file: FoundFile): Scan {
  const documents = readDocuments(text);
  const manifests = documents.flatMap((document) => document.manifests);
  const mustBeSound = manifests.some(({ manifest }) => isOurs(manifest));
  const kustomizations = KUSTOMIZATION_NAME.test(basename(file.path)) ? documents : [];
  return {
    manifests: manifests.filter(({ manifest }) => isOurs(manifest) || NAMED_BY_JOBS.has(manifest["kind"])),
    patches: kustomizations.flatMap(({ content }) => patchesOf(fieldsOf(content?.value), file.path)),
    findings: documents.flatMap((each) => [...findEnclosed(each, file.path), ...checkFailure(each, file, mustBeSound)]),
  };
}

/** An Airflow DAG, a shell script, Terraform and the like. */
function scanProgram(bytes: Buffer, file: string): Scan {
  const index = bytes.includes(0) ? undefined : findEmbedded(asciiOf(bytes));
  if (index === undefined) return NOTHING;
  const message = `an application in a file that is not YAML or JSON is not checked; ${PIPE_IT}`;
  return { ...NOTHING, findings: [asWarning({ path: file, line: index + 1, message })] };
}

function refused(file: string, error: unknown): Scan {
  const { path = "", message = whyUnreadable(error) } = error instanceof Refusal ? error.problem : {};
  const line = /, line (\d+)$/.exec(path)?.[1];
  return { ...NOTHING, findings: [asError({ path: file, line: line ? Number(line) : undefined, message })] };
}

export async function scanFile(file: FoundFile): Promise<Scan> {
  const { path, isNamed } = file;
  const isKustomization = KUSTOMIZATION_NAME.test(basename(path));
  const isManifest = isNamed || isKustomization || isManifestName(path) || TEMPLATE_NAME.test(path);
  if (!isManifest && (PROSE_NAME.test(path) || file.bytes > MAX_PROGRAM_BYTES)) return NOTHING;
  let isOurConcern = isManifest;
  try {
    if (file.bytes > MAX_FILE_MIB * 2 ** 20 && !(await hugeFileMentionsOurs(path))) return NOTHING;
    const bytes = await readInput(path);
    if (!isManifest) return scanProgram(bytes, path);
    const ascii = asciiOf(bytes);
    isOurConcern = isMeantAsManifest(file) || mentionsOurs(ascii);
    const isOfUse = isOurConcern || isKustomization || ascii.includes("ConfigMap");
    return isOfUse ? scanManifests(decodeText(bytes, path), file) : NOTHING;
  } catch (error) {
    if (!(error instanceof Refusal) && !(error instanceof Error && "code" in error)) throw error;
    return isOurConcern ? refused(path, error) : NOTHING;
  }
}
