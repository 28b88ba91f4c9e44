// Reads spark-submit's arguments.
import { quote, Refusal } from "../input/problem.ts";
import {
  evidentOption,
  exactOption,
  looksLikeOption,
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

const BROKEN_LINE =
  "something follows a backslash at the end of a line, a comment or just a space, so the shell has cut the command there; remove it";

function readProperty(text: string): CommandLine["properties"][number] {
  const split = text.indexOf("=");
  if (/^[“”‘’]/.test(text))
    throw new Refusal("--conf", "is in typographic quotes, which the shell takes for letters; type plain ones");
  if (split < 1) throw new Refusal("--conf", `${quote(text, text)} must have the form key=value`);
  const key = text.slice(0, split);
  return { key, value: text.slice(split + 1), origin: `--conf ${key}` };
}

function setOption(line: CommandLine, above: CommandLine["properties"], name: string, written: string): void {
  const value = name === "--master" ? written.replace(/^yarn./, withPlainDashes) : written;
  if (value !== written) line.notes.push(`read ${written} as ${value}`);
  const key = PROPERTY_OF_OPTION.get(name);
  if (name === "--conf") line.properties.push(readProperty(value));
  else if (name === "--extra-properties-file") line.extraPropertiesFiles.push(value);
  else if (key === undefined) line.options.set(name, value);
  else (RANKS_AS_CONF.includes(name) ? line.properties : above).push({ key, value, origin: name });
}

/** For a `shell`, which has no file, the words that are not spark-submit's are its own, wherever they stand. */
export function parseCommandLine(words: string[], shell?: string): CommandLine {
  const line: CommandLine = {
    properties: [],
    options: new Map(),
    extraPropertiesFiles: [],
    mainFile: shell,
    arguments: [],
    notes: [],
  };
  const above: CommandLine["properties"] = [];
  const rest = words.values();
  for (const word of rest) {
    const [, written = "", attached] = /^([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    const name = looksLikeOption(word) ? evidentOption(written) : undefined;
    if (name === undefined && shell !== undefined) line.arguments.push(word);
    else if (name !== undefined) {
      if (exactOption(written) === undefined) line.notes.push(`read ${written.trim()} as ${name}`);
      if (SWITCHES.includes(name) && attached !== undefined) throw new Refusal(name, "takes no value");
      const value: string | undefined = SWITCHES.includes(name) ? "" : (attached ?? rest.next().value);
      if (value === undefined) throw new Refusal(name, "needs a value");
      setOption(line, above, name, value);
    } else if (looksLikeOption(word)) throw unknownOption(written);
    else if (/^\s*(#|$)/.test(word))
      throw new Refusal(
        `the argument ${JSON.stringify(word.slice(0, 20))}`,
        word === "" ? "is empty where the program's file should be; is a variable unset?" : BROKEN_LINE,
      );
    else Object.assign(line, { mainFile: word, arguments: [...rest] });
  }
  const misplaced = line.arguments.find((argument) => MISPLACED.includes(argument));
  if (misplaced) line.notes.push(`${misplaced} stands after ${line.mainFile}, so it goes to the program`);
  return { ...line, properties: [...line.properties, ...above] };
}
