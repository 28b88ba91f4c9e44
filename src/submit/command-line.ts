// Reads spark-submit's arguments.
import { quote, Refusal } from "../input/problem.ts";
import { REPL_CLASS, SERVER_CLASSES, SQL_CLASS } from "../spark/model/classes.ts";
import {
  evidentOption,
  exactOption,
  looksLikeOption,
  OUR_SWITCHES,
  PROPERTY_OF_OPTION,
  SWITCHES,
  unknownOption,
  withPlainDashes,
} from "./option-names.ts";

export interface CommandLine {
  /** Lowest precedence first. */
  properties: { key: string; value: string; origin: string }[];
  /** The options that are not properties. A switch's value is empty. */
  options: Map<string, string>;
  extraPropertiesFiles: string[];
  mainFile: string | undefined;
  arguments: string[];
  /** Its class is among the image's examples. */
  isExample: boolean;
  /** What was read otherwise than it was written. */
  notes: string[];
}

// Spark's launcher turns these into --conf, so the later argument wins. Any other option beats --conf.
const RANKS_AS_CONF = ["--driver-memory", "--driver-java-options", "--driver-class-path", "--driver-library-path"];
const MISPLACED = [
  "--master",
  "--deploy-mode",
  "--conf",
  "--class",
  "--num-executors",
  "--executor-memory",
  "--dry-run",
];

const CONNECT_REPL_CLASS = "org.apache.spark.sql.application.ConnectRepl";
const EXAMPLES = "org.apache.spark.examples.";

/** Spark's own programs need no file. Once one is named, the words that are not spark-submit's are its own. */
const FILE_OF_CLASS = new Map([
  [REPL_CLASS, "spark-shell"],
  ...[SQL_CLASS, ...SERVER_CLASSES].map((name): [string, string] => [name, "spark-internal"]),
]);

const LISTS = ["--jars", "--files", "--py-files", "--archives", "--packages", "--exclude-packages", "--repositories"];

const BROKEN_LINE =
  "something follows a backslash at the end of a line, a comment or just a space, so the shell has cut the command there; remove it";

function readProperty(text: string): CommandLine["properties"][number] {
  const split = text.indexOf("=");
  if (/^[“”‘’]/.test(text))
    throw new Refusal("--conf", "is in typographic quotes, which the shell takes for letters; type plain ones");
  if (split < 0) throw new Refusal("--conf", `${quote(text, text)} must have the form key=value`);
  const key = text.slice(0, split);
  return { key, value: text.slice(split + 1), origin: `--conf ${key}` };
}

function setOption(line: CommandLine, above: CommandLine["properties"], name: string, written: string): void {
  const value = name === "--master" ? written.replace(/^yarn./, withPlainDashes) : written;
  if (value !== written) line.notes.push(`read ${written} as ${value}`);
  const key = PROPERTY_OF_OPTION.get(name);
  if (LISTS.includes(name) && above.some(({ origin }) => origin === name))
    line.notes.push(`${name} is given again, and as in spark-submit only the last counts; join the lists with a comma`);
  if (name === "--class") line.mainFile = FILE_OF_CLASS.get(value) ?? line.mainFile;
  if (name === "--conf") line.properties.push(readProperty(value));
  else if (name === "--extra-properties-file") line.extraPropertiesFiles.push(value);
  else if (key === undefined) line.options.set(name, value);
  else (RANKS_AS_CONF.includes(name) ? line.properties : above).push({ key, value, origin: name });
}

function ignoreValue({ notes }: CommandLine, name: string): void {
  if (OUR_SWITCHES.includes(name)) throw new Refusal(name, "takes no value");
  notes.push(`${name} is on whatever its value, as in spark-submit; leave it out to turn it off`);
}

/** The first word that is no option. Where Spark's scripts put a word of their own, more options follow. */
function setProgram(line: CommandLine, word: string, rest: Iterable<string>): void {
  if (/^\s*(#|$)/.test(word))
    throw new Refusal(
      `the argument ${JSON.stringify(word.slice(0, 20))}`,
      word === "" ? "is empty where the program's file should be; is a variable unset?" : BROKEN_LINE,
    );
  if (/^sparkr-shell(-main)?$/.test(word))
    throw new Refusal(word, "R's shell cannot be opened in a pod; submit a .R file");
  if (word === "run-example") line.isExample = true;
  else if (word === "pyspark-shell-main") line.mainFile = "pyspark-shell";
  else Object.assign(line, { mainFile: line.isExample ? "spark-internal" : word, arguments: [...rest] });
  if (line.isExample && line.mainFile) line.options.set("--class", word.startsWith(EXAMPLES) ? word : EXAMPLES + word);
}

export function readsScript(args: string[]): boolean {
  return args.some((word) => /^-[ef]/.test(word));
}

/** A shell that is named by its class is opened like any other. */
function settleClass(line: CommandLine): void {
  const mainClass = line.options.get("--class");
  if (mainClass === CONNECT_REPL_CLASS)
    throw new Refusal(
      "--class",
      "names a client of a Connect server, which runs on this machine; start it with Spark's own spark-shell",
    );
  if (line.isExample && line.mainFile === undefined)
    throw new Refusal("run-example", "needs the example's class after its options, such as SparkPi");
  if (mainClass === SQL_CLASS && !readsScript(line.arguments)) line.mainFile = "spark-sql";
  if (mainClass === REPL_CLASS || line.mainFile === "spark-sql") line.options.delete("--class");
}

/** For a `shell`, which has no file, the words that are not spark-submit's are its own, wherever they stand. */
export function parseCommandLine(words: string[], shell?: string): CommandLine {
  const line: CommandLine = {
    properties: [],
    options: new Map(),
    extraPropertiesFiles: [],
    mainFile: shell,
    arguments: [],
    isExample: false,
    notes: [],
  };
  const above: CommandLine["properties"] = [];
  const rest = words.values();
  for (const word of rest) {
    const [, written = "", attached] = /^([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    // Spark takes `--name=` for no option, so a program that is named already gets it.
    const isOption = looksLikeOption(word) && !(attached === "" && line.mainFile !== undefined);
    const name = isOption ? evidentOption(written) : undefined;
    if (name !== undefined) {
      if (exactOption(written) === undefined) line.notes.push(`read ${written.trim()} as ${name}`);
      if (SWITCHES.includes(name) && attached !== undefined) ignoreValue(line, name);
      const value: string | undefined = SWITCHES.includes(name) ? "" : (attached ?? rest.next().value);
      if (value === undefined) throw new Refusal(name, "needs a value");
      setOption(line, above, name, value);
    } else if (line.mainFile !== undefined) line.arguments.push(...(word === line.mainFile ? [] : [word]));
    else if (looksLikeOption(word)) throw unknownOption(written);
    else setProgram(line, word, rest);
  }
  settleClass(line);
  const misplaced = line.arguments.find((argument) => MISPLACED.includes(argument));
  if (misplaced) line.notes.push(`${misplaced} stands after ${line.mainFile}, so it goes to the program`);
  return { ...line, properties: [...line.properties, ...above] };
}
