// What may come next on a command line. It is read from the commands' definitions, so a new one needs nothing here.
import { type Argument, Command, Option } from "commander";
import { SHELLS } from "../../api/names.ts";
import { NAMES, SHORT_NAMES, SWITCHES } from "../../submit/option-names.ts";

export interface Offer {
  value: string;
  description?: string;
}

export type Lookup = "applications" | "schedules" | "namespaces" | "contexts";

export interface Suggestion {
  /** The start of the word that stays as it is, such as `--jars=a.jar,`. */
  prefix: string;
  offers: Offer[];
  hasFiles?: boolean;
  lookups?: Lookup[];
  /** The values of the options before the word, by their long names. */
  given: Map<string, string>;
}

type Values = Partial<Pick<Suggestion, "offers" | "hasFiles" | "lookups">>;

const FILE_LISTS = ["--jars", "--files", "--py-files", "--archives"];
const SUBMIT_FILES = [...FILE_LISTS, "--properties-file", "--extra-properties-file", "--keytab", "--kubeconfig"];
const FILE_PLACEHOLDER = /\b(file|path|dir|directory|folder)s?\b/;

const LOOKUP_OF_OPTION = new Map<string | undefined, Lookup>([
  ["--context", "contexts"],
  ["--namespace", "namespaces"],
  ["--kill", "applications"],
  ["--status", "applications"],
]);

function submitOption(name: string): Option {
  const short = [...SHORT_NAMES].find(([, long]) => long === name)?.[0];
  const value = SWITCHES.includes(name) ? "" : SUBMIT_FILES.includes(name) ? " <file>" : " <value>";
  const option = new Option(`${short ? `${short}, ` : ""}${name}${value}`).hideHelp(name === "--usage-error");
  return name === "--deploy-mode" ? option.choices(["client", "cluster"]) : option;
}

/** `submit` and the shells have a parser of their own, so their options come from its table. */
function withOptions(command: Command): Command {
  if (!["submit", ...SHELLS.values()].includes(command.name())) return command;
  const described = new Command(command.name()).helpOption(false);
  for (const name of new Set(NAMES)) described.addOption(submitOption(name));
  return described.argument("[file...]");
}

function choicesOf({ argChoices = [] }: Option | Argument): Offer[] {
  return argChoices.map((value) => ({ value }));
}

function valuesOfOption(option: Option): Values {
  const placeholder = /[<[].*/.exec(option.flags)?.[0] ?? "";
  const lookup = LOOKUP_OF_OPTION.get(option.long);
  if (lookup) return { lookups: [lookup] };
  if (placeholder === "[boolean]") return { offers: [{ value: "true" }, { value: "false" }] };
  return { offers: choicesOf(option), hasFiles: FILE_PLACEHOLDER.test(placeholder) };
}

function valuesOfArgument(command: Command, position: number): Values {
  const last = command.registeredArguments.at(-1);
  const argument = command.registeredArguments[position] ?? (last?.variadic ? last : undefined);
  if (argument === undefined) return {};
  if (argument.name() === "schedule") return { lookups: ["schedules"] };
  if (argument.name() === "name")
    return { lookups: command.name() === "report" ? ["applications", "schedules"] : ["applications"] };
  return { offers: choicesOf(argument), hasFiles: FILE_PLACEHOLDER.test(argument.name()) };
}

function optionsOf(command: Command): Offer[] {
  const visible = command.createHelp().visibleOptions(command);
  return visible.map(({ long, flags, description }) => ({ value: long ?? flags, description }));
}

function commandsOf(command: Command): Offer[] {
  const visible = command.createHelp().visibleCommands(command);
  return visible.map((each) => ({ value: each.name(), description: each.description() }));
}

interface Position {
  command: Command;
  operands: string[];
  given: Map<string, string>;
  /** The option whose value comes next. */
  pending?: Option;
  takesOptions: boolean;
}

// main.ts takes these before the command too.
const LEADING_OPTIONS = ["--namespace", "--context", "--kubeconfig"].map(submitOption);

function readOption({ options, parent }: Command, word: string): { option?: Option; attached?: string } {
  const [, name, attached] = /^(--[^=]+)=(.*)$/s.exec(word) ?? /^(-[^-])(.+)$/s.exec(word) ?? [word, word];
  const known = parent ? options : [...options, ...LEADING_OPTIONS];
  return { option: known.find(({ long, short }) => name === long || name === short), attached };
}

function walk(program: Command, words: string[]): Position {
  const at: Position = { command: program, operands: [], given: new Map(), takesOptions: true };
  for (const word of words) {
    const { command, pending } = at;
    at.pending = undefined;
    const inner = command.commands.find((each) => [each.name(), ...each.aliases()].includes(word));
    if (pending && (pending.required || !word.startsWith("-"))) at.given.set(pending.long ?? "", word);
    else if (at.takesOptions && word === "--") at.takesOptions = false;
    else if (at.takesOptions && /^-./.test(word)) {
      const { option, attached } = readOption(command, word);
      if (option && attached !== undefined) at.given.set(option.long ?? "", attached);
      else if (option?.required || option?.optional) at.pending = option;
    } else if (inner && at.operands.length === 0) at.command = withOptions(inner);
    else {
      at.operands.push(word);
      // What follows the program's file is its own.
      if (command.name() === "submit" && word !== "run-example") at.takesOptions = false;
    }
  }
  return at;
}

/** The last of `words` is the one being typed, and may be empty. The caller keeps the offers that start with it. */
export function suggest(program: Command, words: string[]): Suggestion {
  const current = words.at(-1) ?? "";
  const { command, operands, given, pending, takesOptions } = walk(program, words.slice(0, -1));
  const answer = (values: Values, prefix = ""): Suggestion => ({ prefix, offers: [], given, ...values });
  const valueOf = (option: Option, value: string): Suggestion => {
    const typed = FILE_LISTS.includes(option.long ?? "") ? value.slice(value.lastIndexOf(",") + 1) : value;
    return answer(valuesOfOption(option), current.slice(0, current.length - typed.length));
  };

  if (pending && (pending.required || !current.startsWith("-"))) return valueOf(pending, current);
  if (takesOptions && current.startsWith("-")) {
    const { option, attached } = readOption(command, current);
    const isValue = option && attached !== undefined && current.startsWith("--");
    return isValue ? valueOf(option, attached) : answer({ offers: optionsOf(command) });
  }
  if (command.commands.length === 0) return answer(valuesOfArgument(command, operands.length));
  return answer(operands.length === 0 || operands.join() === "help" ? { offers: commandsOf(command) } : {});
}
