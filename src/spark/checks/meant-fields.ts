// A refused value often shows what its author wanted. This names the field that does it.
import { keysOf, type Problem, valueAtKeys } from "../../input/problem.ts";
import { isMap } from "../../text/json.ts";
import { FIELDS } from "../conf/fields.ts";

interface Given {
  value: unknown;
  /** Empty for a map or a list. */
  text: string;
  role: string;
}

type Hint = [field: RegExp, advise: (given: Given) => string | false | undefined];

const SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400 };

function forPartOfCore({ text, role }: Given): string | false {
  const [, number = "", unit] = /^(\d{0,4}\.?\d{1,4})(m?)$/.exec(text) ?? [];
  const millicores = Math.round(Number(number) * (unit ? 1 : 1000));
  if (millicores === 0 || (!unit && millicores % 1000 === 0)) return false;
  return `for ${millicores % 1000 === 0 ? "a CPU request" : "part of a core"}, set spec.${role}.coreRequest: ${millicores}m`;
}

function forShare({ text }: Given): string | false {
  const share = /^\d{1,3}%$/.test(text) ? Number.parseInt(text) / 100 : /^0?\.\d{1,4}$/.test(text) && Number(text);
  return share !== false && `for a share of the heap, set spec.memoryOverheadFactor: "${share}"`;
}

function inSeconds({ text }: Given): string | false {
  const [, count, unit = ""] = /^(\d{1,6}) ?([smhd])[a-z]{0,6}$/.exec(text) ?? [];
  return count !== undefined && `it counts seconds, so write ${Number(count) * (SECONDS[unit] ?? 1)}`;
}

function forPackage({ value, text }: Given): string | false {
  const entries = (Array.isArray(value) ? value : text.split(",")).map(String);
  const odd = entries.find((entry) => !/^[\w.-]+[:/][\w.-]+[:/][^:/]+$/.test(entry.trim())) ?? "";
  if (/:\/\/|\.jar$/.test(odd)) return "a jar's URL goes into spec.deps.jars";
  return (
    /^[\w.-]+(\[[\w,]+\])?([=<>~]=?.*)?$/.test(odd) &&
    "these are Maven's packages, and Python's go into the image, or as a packed environment into spec.deps.archives"
  );
}

const HINTS: Hint[] = [
  [/^\w+\.cores$/, forPartOfCore],
  [/^\w+\.core(Request|Limit)$/, ({ value }) => typeof value === "number" && `write ${Math.round(value * 1000)}m`],
  [/^\w+\.memoryOverhead$/, forShare],
  [/^memoryOverheadFactor$/, forShare],
  [
    /^memoryOverheadFactor$/,
    ({ text }) =>
      /^[\d.]+ ?[kmgt]i?b?$/i.test(text) &&
      "for a size, use spec.executor.memoryOverhead or spec.driver.memoryOverhead",
  ],
  [
    /^executor\.instances$/,
    ({ text }) =>
      text === "0" &&
      "to start with none, set spec.dynamicAllocation.enabled: true; to run in one pod, set spec.master: local",
  ],
  [
    /^executor\.instances$/,
    ({ text }) =>
      /^(auto|dynamic|-1|\d+ ?(-|\.\.) ?\d+)$/i.test(text) &&
      "for a number that follows the load, set spec.dynamicAllocation.enabled: true",
  ],
  [/^mode$/, ({ text }) => /^(local(\[[\d*]+\])?|yarn)$/.test(text) && `set spec.master: ${text}`],
  [/^master$/, ({ text }) => /^(cluster|client)$/.test(text) && `set spec.mode: ${text}`],
  [/^restartPolicy$/, ({ text }) => /^(Never|OnFailure|Always)$/.test(text) && `set spec.restartPolicy.type: ${text}`],
  [
    /^restartPolicy\.on(Submission)?FailureRetries$/,
    ({ text }) => /^(-1|unlimited|infinite|forever)$/i.test(text) && "to retry without limit, set spec.supervise: true",
  ],
  [/(Seconds|RetryInterval)$/, inSeconds],
  [/^\w+\.env$/, ({ value, role }) => isMap(value) && `variables by name go into spec.${role}.envVars`],
  [/^\w+\.envVars$/, ({ value, role }) => Array.isArray(value) && `a list of variables goes into spec.${role}.env`],
  [
    /^\w+\.gpu$/,
    ({ text, role }) =>
      /^\d$/.test(text) && `set spec.${role}.gpu.quantity: ${text} and spec.${role}.gpu.name: nvidia.com/gpu`,
  ],
  [/^imagePullSecrets\.\d+$/, ({ value }) => isMap(value) && "list the Secret's name alone"],
  [/^deps\.packages$/, forPackage],
  [
    /^deps\.pyFiles$/,
    ({ value }) =>
      [value].flat().some((entry) => /^[\w-]+([=<>~]=.*)?$|requirements\.txt$/.test(String(entry))) &&
      "Python's packages go into the image, or as a packed environment into spec.deps.archives",
  ],
  [
    /^mainApplicationFile$/,
    ({ text }) => /\.(py|R|jar) +\S/.test(text) && "what follows the file goes into spec.arguments",
  ],
];

/** A property counts as the field that sets it. */
function fieldOf(keys: (string | number)[]): string {
  const row = keys[0] === "sparkConf" ? FIELDS.find(({ key }) => key === keys[1]) : undefined;
  return row?.path ?? keys.join(".").replace(/^server\./, "driver.");
}

/** `spec` is as it was written, and need not fit its schema. */
export function withMeantField(problem: Problem, spec: unknown): Problem {
  const [root, ...keys] = keysOf(problem.path);
  if (root !== "spec") return problem;
  const value = valueAtKeys(spec, keys);
  const field = fieldOf(keys);
  const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
  const given = { value, text, role: field.split(".")[0] ?? "" };
  const advice = HINTS.flatMap(([pattern, advise]) => (pattern.test(field) && advise(given)) || [])[0];
  const isQuoted = typeof value === "string" && /^\d+ must be a number$/.test(problem.message.replaceAll('"', ""));
  const more = advice ?? (isQuoted ? "take the quotes off" : undefined);
  return more ? { ...problem, message: `${problem.message}; ${more}` } : problem;
}
