// Which files `init` takes, and as which bytes they travel.
import { basename, dirname, extname, join, resolve } from "node:path";
import { decodeText, toText } from "../input/decode.ts";
import { Refusal } from "../input/problem.ts";
import { MAX_INLINE_KIB } from "../submit/local-files.ts";
import { probe, sizeOfFile, type Submitter } from "../submit/submitter.ts";

/** As Spark spells them. */
export type Ending = ".py" | ".R" | ".jar";

export interface Source {
  path: string;
  /** Unset if it is too large to travel in a manifest. */
  content?: Buffer;
  isConverted?: boolean;
}

export interface Sources {
  main: Source;
  /** Those beside a Python script that it imports, directly or not. */
  modules: Source[];
  /** What it needs from beside it that cannot travel with it. */
  leftBehind: string[];
}

const ENDINGS: Ending[] = [".py", ".R", ".jar"];
const NO_PROGRAM =
  /^\.|^(__init__|setup|conftest|test_.*|.*_test)\.py$|^original-.*\.jar$|-(sources|javadoc|tests)\.jar$/;
const MAX_CANDIDATES_NAMED = 8;
const DECLARED_ENCODING = /^(?:[ \t]*(?:#.*)?\r?\n)?[ \t]*#.*?coding[:=][ \t]*([\w.-]+)/;

export function endingOf(path: string): Ending | undefined {
  return ENDINGS.find((ending) => ending.toLowerCase() === extname(path).toLowerCase());
}

function isSmall(submitter: Submitter, path: string): boolean {
  return sizeOfFile(submitter, path, "the program") <= MAX_INLINE_KIB * 1024;
}

function declaresOtherEncoding(text: string): boolean {
  return !/^(utf[-_]?8.*|(us-)?ascii)$/i.test(DECLARED_ENCODING.exec(text.slice(0, 1000))?.[1] ?? "utf-8");
}

/** As UTF-8 with line feeds, which Python and R both run, and which stays readable in YAML. */
function readScript(submitter: Submitter, path: string): Source {
  if (!isSmall(submitter, path)) return { path };
  const bytes = Buffer.from(submitter.read(path));
  const isPython = endingOf(path) === ".py";
  if (isPython && declaresOtherEncoding(bytes.toString("latin1"))) return { path, content: bytes };
  const text = decodeText(bytes, path);
  if (isPython && declaresOtherEncoding(text))
    throw new Refusal(
      path,
      "is not in the encoding that its coding line declares; save it as UTF-8, without that line",
    );
  return { path, content: Buffer.from(text), isConverted: bytes.includes(0) };
}

function importsOf(content: Uint8Array = new Uint8Array()): string[] {
  const statements = toText(content).matchAll(/^[ \t]{0,80}(?:from[ \t]+(\w+)|import[ \t]+([\w., \t]+))/gm);
  const lists = Array.from(statements, ([, from, listed = ""]) => from ?? listed);
  return lists.flatMap((list) => list.split(",").flatMap((each) => /\w+/.exec(each)?.[0] ?? []));
}

function withImports(submitter: Submitter, main: Source): Sources {
  const found = new Map([[resolve(main.path), main]]);
  const packages = new Set<string>();
  // The loop also reaches what it adds.
  for (const source of found.values()) {
    for (const stem of importsOf(source.content).map((name) => join(dirname(main.path), name))) {
      const path = `${stem}.py`;
      if (probe(submitter, join(stem, "__init__.py"))) packages.add(stem);
      else if (probe(submitter, path)?.isDirectory === false && !found.has(resolve(path)))
        found.set(resolve(path), readScript(submitter, path));
    }
  }
  return { main, modules: [...found.values()].slice(1), leftBehind: [...packages] };
}

export function readSources(submitter: Submitter, path: string, ending: Ending): Sources {
  if (ending === ".jar") {
    const content = isSmall(submitter, path) ? Buffer.from(submitter.read(path)) : undefined;
    return { main: { path, content }, modules: [], leftBehind: [] };
  }
  const main = readScript(submitter, path);
  if (main.content?.toString().trim() === "") throw new Refusal(path, "is empty");
  if (ending === ".py") return withImports(submitter, main);
  const sourced = main.content?.toString().match(/(?<=^[ \t]{0,80}source\(["'])[^"'\n]+/gm) ?? [];
  return { main, modules: [], leftBehind: sourced.filter((file) => probe(submitter, file)) };
}

function importsIn(submitter: Submitter, file: string): string[] {
  if (endingOf(file) !== ".py" || !isSmall(submitter, file)) return [];
  const names = importsOf(submitter.read(file));
  return names.map((name) => `${name}.py`).filter((name) => name !== basename(file));
}

/** The one script or jar of the working directory, not counting tests and the modules that another imports. */
export function findProgram(submitter: Submitter): string {
  const files = submitter
    .list(".")
    .filter((file) => endingOf(file) && !NO_PROGRAM.test(file) && probe(submitter, file)?.isDirectory === false)
    .sort();
  const imported = new Set(files.flatMap((file) => importsIn(submitter, file)));
  const unimported = files.filter((file) => !imported.has(file));
  const [only, ...others] = unimported.length > 0 ? unimported : files;
  if (only === undefined)
    throw new Refusal("this folder", "has no .py, .R or .jar file to run; name one, as in init target/job.jar");
  if (others.length === 0) return only;
  const named = [only, ...others].slice(0, MAX_CANDIDATES_NAMED).join(", ");
  throw new Refusal("this folder", `has ${others.length + 1} programs; name one of them: ${named}`);
}
