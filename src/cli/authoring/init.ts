// `firesteel init`
import { existsSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { SCHEMA_FILE } from "../../api/names.ts";
import { Refusal } from "../../input/problem.ts";
import { endingOf, findProgram, readSources } from "../../init/sources.ts";
import { studyJar } from "../../init/jar.ts";
import { planStarter, type Program, writeStarter } from "../../init/manifest.ts";
import { quoteForShell } from "../../submit/to-command.ts";
import { whyUnreadable } from "../common/input.ts";
import { withJar } from "./read-jar.ts";
import { MAX_APPLIED_BYTES, THIS_MACHINE } from "../submit/submit.ts";
import { say } from "../common/terminal.ts";

export interface InitFlags {
  class?: string;
  output?: string;
  force?: boolean;
  schema?: boolean;
}

async function readProgram(path: string, givenClass: string | undefined): Promise<Program> {
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(path))
    throw new Refusal("the program", "must be a file on this machine; for a URL, use submit --dry-run");
  if (THIS_MACHINE.inspect(path) === undefined) throw new Refusal(path, "there is no such file");
  if (!statSync(path).isFile()) throw new Refusal(path, "is not a file; name a .py, .R or .jar file");
  const ending = endingOf(path);
  if (ending === undefined) throw new Refusal(path, "is not a .py, .R or .jar file");
  if (ending !== ".jar" && givenClass !== undefined) throw new Refusal("--class", "is only for a jar");
  const jar = ending === ".jar" ? await withJar(path, (opened) => studyJar(path, opened, givenClass)) : undefined;
  return { ...readSources(THIS_MACHINE, path, ending), ending, jar };
}

function write(path: string, text: string, mayReplace = false): void {
  try {
    writeFileSync(path, text, { flag: mayReplace ? "w" : "wx" });
  } catch (error) {
    const code = error instanceof Error && "code" in error ? error.code : undefined;
    if (code === "EEXIST") throw new Refusal(path, "exists; --force replaces it, and --output names another");
    const reasons: Record<string, string> = {
      ENOENT: "is in a folder that does not exist",
      EACCES: "may not be written",
    };
    throw new Refusal(path, reasons[String(code)] ?? whyUnreadable(error));
  }
}

function findSchema(folder: string): string | undefined {
  const path = join(folder, SCHEMA_FILE);
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : findSchema(dirname(folder));
}

function refuseToReplaceSource(output: string, { main, modules }: Program): void {
  const identity = (path: string): string => {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  };
  if (existsSync(output) && [main, ...modules].some(({ path }) => identity(path) === identity(output)))
    throw new Refusal(output, "is the program itself; give --output another name");
}

/** As kubectl writes it into its annotation, with Go's escapes. */
function appliedBytes(object: object): number {
  return Buffer.byteLength(JSON.stringify(object).replace(/[<>&]/g, "\\u0000"));
}

export async function init(file: string | undefined, flags: InitFlags): Promise<void> {
  const program = await readProgram(file ?? findProgram(THIS_MACHINE), flags.class);
  const starter = planStarter(program);
  const { application, attachments } = starter.plan;
  const { name } = application.metadata;
  const output = flags.output ?? `${name}.yaml`;
  const folder = resolve(dirname(output));
  const found = findSchema(folder);
  const schema = found ?? (flags.schema ? join(folder, SCHEMA_FILE) : undefined);

  const isLarge = attachments.some((each) => each.kind === "ConfigMap" && appliedBytes(each) > MAX_APPLIED_BYTES);
  const apply = `kubectl apply ${isLarge ? "--server-side " : ""}-f ${output === "-" ? "FILE" : quoteForShell(output)}`;
  const commands = `${apply} && firesteel logs -f ${name}`;
  const pointer = schema && `yaml-language-server: $schema=${relative(folder, schema).replaceAll(sep, "/")}`;
  const text = writeStarter(starter, [...(pointer ? [pointer] : []), `To run it: ${commands}`]);

  if (output === "-") process.stdout.write(text);
  else {
    refuseToReplaceSource(output, program);
    write(output, text, flags.force);
    say(`Wrote ${output} for ${program.main.path}`);
  }
  if (schema && !found) {
    write(schema, (await import("../../input/editor-schema.ts")).editorSchemaText());
    say(`Wrote ${relative(".", schema)} for editors`);
  }
  for (const note of starter.notes) say(`note: ${note}`);
  for (const step of starter.steps) say(`to do: ${step}`);
  say(`${starter.steps.length > 0 ? "Then" : "To run it"}: ${commands}`);
}
