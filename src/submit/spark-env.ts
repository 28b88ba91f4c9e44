// spark-env.sh, which Spark's scripts run before all else. We run no script, and read its plain assignments.
import { join } from "node:path";
import { decodeText } from "../input/decode.ts";
import { changesNoJob, isKnownVariable } from "./environment.ts";
import { confDirectory } from "./gather.ts";
import { readSmallFile, type Submitter } from "./submitter.ts";
import { quoteForShell } from "./to-command.ts";

const MAX_VALUE_CHARACTERS = 32_768;

const ASSIGNMENT = /^(?:export\s+)?([A-Za-z_]\w*)=((?:"[^"]*"|'[^']*'|[^\s"';&|<>()])*);?(?:\s+#.*)?$/;
const ASSIGNED = /(?<=^|[\s;&|])[A-Z_][A-Z\d_]*(?==)/g;
const REFERENCE = /\$(\w+)|\$\{(\w+)(?::-([^${}"']*))?\}/g;
const OPENS_BLOCK = /^(if|case|for|while|until)\b|(?<!\$)\{$/;
const CLOSES_BLOCK = /(^|;\s*)(fi|esac|done|\})\s*(#.*)?$/;

/** Undefined if it takes a shell. */
function evaluate(word: string, env: Submitter["env"]): string | undefined {
  const parts = word.replace(/^~(?=\/|$)/, "$HOME").match(/"[^"]*"|'[^']*'|[^"']+/g) ?? [];
  if (parts.some((part) => !part.startsWith("'") && /[$`\\]/.test(part.replace(REFERENCE, "")))) return undefined;
  const fill = (_: string, bare?: string, braced = "", otherwise = ""): string => env[bare ?? braced] || otherwise;
  const value = parts
    .map((part) => (part.startsWith("'") ? part.slice(1, -1) : part.replaceAll('"', "").replace(REFERENCE, fill)))
    .join("");
  return value.length > MAX_VALUE_CHARACTERS ? undefined : value;
}

/** The submitter, with the variables of its spark-env.sh. */
export function withSparkEnv(submitter: Submitter, notes: string[]): Submitter {
  const directory = confDirectory(submitter);
  const path = join(directory ?? "", "spark-env.sh");
  if (!directory || submitter.env["SPARK_ENV_LOADED"] || !submitter.inspect(path)) return submitter;

  const env: Submitter["env"] = { ...submitter.env, SPARK_CONF_DIR: directory };
  const [unused, unread] = [new Set<string>(), new Set<string>()];
  let depth = 0;
  for (const [index, text] of decodeText(readSmallFile(submitter, path, path), path)
    .split("\n")
    .entries()) {
    const line = text.trim();
    if (/^(#|$|export(\s+\w+)+$)/.test(line)) continue;
    const [, name, word = ""] = (depth === 0 && ASSIGNMENT.exec(line)) || [];
    const value = name && evaluate(word, env);
    if (name && value !== undefined) {
      env[name] = value;
      if (!isKnownVariable(name)) unused.add(name);
    } else if (/^(\.|source)\s/.test(line)) unread.add(`the script of line ${index + 1}`);
    else for (const set of (line.match(ASSIGNED) ?? []).filter((each) => !changesNoJob(each))) unread.add(set);
    depth = Math.max(0, depth + Number(OPENS_BLOCK.test(line)) - Number(CLOSES_BLOCK.test(line)));
  }
  if (unread.size > 0) {
    const advice = `to have them, first run: set -a; SPARK_ENV_LOADED=1; . ${quoteForShell(path)}; set +a`;
    notes.push(`${path} is not run, so these are not read: ${[...unread].join(", ")}; ${advice}`);
  }
  if (unused.size > 0) {
    const advice = "--conf spark.kubernetes.driverEnv.NAME=VALUE gives the driver a variable";
    notes.push(`${path} sets variables that are left out: ${[...unused].join(", ")}; ${advice}`);
  }
  return { ...submitter, env };
}
