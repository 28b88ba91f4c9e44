// The program, its arguments and the files that it depends on.
import { basename, dirname, join, resolve } from "node:path";
import { SHELLS } from "../api/names.ts";
import { toText } from "../input/decode.ts";
import { Refusal } from "../input/problem.ts";
import { FILES_KEY } from "../spark/managers/standalone.ts";
import { SQL_CLASS } from "../spark/model/classes.ts";
import { escapeExpansion } from "../spark/pod/draft.ts";
import type { CommandLine } from "./command-line.ts";
import { type Draft, runsOnWorkers } from "./draft.ts";
import { FILE_LISTS, type LocalFile, type LocalFiles, pathInPod, toFileUrl } from "./local-files.ts";
import { KEEP_PATHS, LocalPaths } from "./local-paths.ts";
import { SHOWN_IN_LOG } from "./secret-properties.ts";
import { surelyHoldsSecret } from "./secret-values.ts";
import { probe } from "./submitter.ts";

const SHELL_FILE_OPTIONS = ["-f", "-i", "-I"];
const SQL_VARIABLE_OPTIONS = ["--hivevar", "--define", "-d"];
const EXAMPLE_JARS = "file:///opt/spark/examples/jars/*.jar";
const SERVED_FILES = `each worker fetches the local files from the job's pod, and must be able to reach it; if not, set ${FILES_KEY}.host to an address that leads there, or give URLs, or absolute paths that every worker has`;
const MAX_SCRIPT_BYTES = 2 ** 20;

function isShell({ mainFile, mainClass }: Draft): boolean {
  return SHELLS.has(mainFile) || mainClass === SQL_CLASS;
}

/** Python finds the modules that lie beside a script, and so does a driver that spark-submit runs here. */
function warnOfNeighbours({ submitter, conf, warnings }: Draft, files: LocalFiles, script: LocalFile): void {
  const text = script.bytes > MAX_SCRIPT_BYTES ? "" : toText(submitter.read(script.path));
  const modules = new Set(text.match(/(?<=^[ \t]{0,80}(?:from|import) )\w+/gm));
  // An archive may hold any of them.
  if (conf.list("spark.submit.pyFiles").some((entry) => !entry.endsWith(".py"))) return;
  for (const stem of [...modules].map((name) => join(dirname(script.path), name))) {
    const path = [`${stem}.py`, join(stem, "__init__.py")].find((each) => probe(submitter, each));
    if (path === undefined || files.find(path)) continue;
    const advice = path === `${stem}.py` ? `add --py-files ${path}` : "pack it into a zip for --py-files";
    warnings.push({
      path: script.path,
      message: `imports ${basename(stem)}, which lies beside it and is not sent; ${advice}`,
    });
  }
}

/** Under spark-submit, a driver in client mode works in the user's directory. */
function tellWhereFilesAre({ submitter, notes }: Draft, shipped: LocalFile[]): void {
  const isInWorkingDirectory = ({ path }: LocalFile): boolean =>
    resolve(submitter.cwd, path).startsWith(join(submitter.cwd, "/"));
  const nearby = shipped.filter(isInWorkingDirectory);
  if (nearby.length > 0) {
    const where = nearby.map((file) => `${file.path} as ${pathInPod(file)}`).join(", ");
    notes.push(`the driver's working directory is not this one; it finds ${where}, or with SparkFiles.get`);
  }
}

/** `mounts` are those of the driver's template. */
export function placeArguments(draft: Draft, files: LocalFiles, line: CommandLine, mounts: string[]): string[] {
  const paths = draft.isClient && !line.options.has(KEEP_PATHS) ? new LocalPaths(draft, files, mounts) : undefined;
  paths?.refuseLostResults();
  if (!isShell(draft)) return paths?.relocate(line.arguments) ?? line.arguments;
  return line.arguments.map((argument, index) => {
    const option = line.arguments[index - 1] ?? "";
    if (paths && SQL_VARIABLE_OPTIONS.includes(option)) return paths.relocate([argument]).join("");
    return SHELL_FILE_OPTIONS.includes(option) && !/^\w+:\/\//.test(argument) ? files.add(argument, option) : argument;
  });
}

export function setProgram(draft: Draft, files: LocalFiles, line: CommandLine): void {
  const { conf, mainFile, isClient } = draft;
  const [location, ...more] =
    SHELLS.has(mainFile) || mainFile === "spark-internal" ? [mainFile] : files.relocate(mainFile, "the program");
  if (location === undefined) throw new Refusal("the program", `there is no file ${mainFile} on this machine`);
  if (more.length > 0) throw new Refusal("the program", `${mainFile} matches ${more.length + 1} files`);
  if (surelyHoldsSecret(location)) throw new Refusal("the program", `${SHOWN_IN_LOG}; download it, and give its path`);
  draft.set("mainApplicationFile", escapeExpansion(location), "the program");
  for (const key of FILE_LISTS.filter((candidate) => conf.get(candidate)))
    conf.rewriteList(key, (entry, origin) => files.relocate(entry, origin));
  if (line.isExample) conf.set("spark.jars", [...conf.list("spark.jars"), EXAMPLE_JARS], "run-example");

  if (runsOnWorkers(draft) && files.all.length > 0) draft.notes.push(SERVED_FILES);
  if (!isClient || isShell(draft)) return;
  const urls = conf.list("spark.files").map((entry) => entry.replace(/#.*/s, ""));
  tellWhereFilesAre(
    draft,
    files.all.filter((file) => urls.includes(toFileUrl(pathInPod(file)))),
  );
  const script = draft.language === "python" && files.find(mainFile);
  if (script) warnOfNeighbours(draft, files, script);
}
