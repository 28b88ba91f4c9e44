// spark-submit's options and ours, and how to recognise one that a web page has mangled.
import { Refusal } from "../input/problem.ts";
import { FIELDS } from "../spark/conf/fields.ts";
import { shorten } from "../text/shorten.ts";

/** The options that are a Spark property by another name. */
export const PROPERTY_OF_OPTION = new Map<string, string>([
  ...FIELDS.flatMap(({ option, key }): [string, string][] => (option ? [[option, key]] : [])),
  ["--name", "spark.app.name"],
  ["--remote", "spark.remote"],
  ["--driver-default-class-path", "spark.driver.defaultExtraClassPath"],
  ["--namespace", "spark.kubernetes.namespace"],
  ["--context", "spark.kubernetes.context"],
]);

export const OUR_SWITCHES = ["--dry-run", "--follow", "--no-wait", "--keep-paths"];
export const SWITCHES = [
  ...["--supervise", "--load-spark-defaults", "--verbose", "--version", "--help", "--usage-error"],
  ...OUR_SWITCHES,
];

export const NAMES = [
  ...PROPERTY_OF_OPTION.keys(),
  ...["--class", "--proxy-user", "--conf", "--properties-file", "--extra-properties-file", "--kill", "--status"],
  ...["--kubeconfig", "--spark-version"],
  ...SWITCHES,
];
export const SHORT_NAMES = new Map([
  ["-c", "--conf"],
  ["-v", "--verbose"],
  ["-h", "--help"],
  ["-n", "--namespace"],
]);

const DASHES = /[\u2010-\u2015\u2212\uff0d]/g;
const MAX_TYPOS = 3;

export function withPlainDashes(text: string): string {
  return text.replace(DASHES, "-");
}

export function looksLikeOption(word: string): boolean {
  return withPlainDashes(word.trimStart()).startsWith("-");
}

export function exactOption(written: string): string | undefined {
  return NAMES.includes(written) ? written : SHORT_NAMES.get(written);
}

/** The option that it can only be: it differs in dashes, letter case or a plural's s. */
export function evidentOption(written: string): string | undefined {
  const essence = (name: string): string =>
    withPlainDashes(name)
      .toLowerCase()
      .replace(/[-_\s]|s$/g, "");
  return exactOption(withPlainDashes(written).trim()) ?? NAMES.find((name) => essence(name) === essence(written));
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let line = 0; line < from.length; line++) {
    const next = [line + 1];
    for (let column = 0; column < to.length; column++) {
      const replaced = (row[column] ?? 0) + (from[line] === to[column] ? 0 : 1);
      next.push(Math.min(replaced, (row[column + 1] ?? 0) + 1, (next[column] ?? 0) + 1));
    }
    row = next;
  }
  return row.at(-1) ?? 0;
}

export function unknownOption(word: string): Refusal {
  const written = shorten(word, 60);
  if (/\S\s/.test(written))
    return new Refusal(JSON.stringify(written), "has a quoted or non-breaking space in it; type the space again");
  const plain = withPlainDashes(written).toLowerCase();
  const [nearest] = NAMES.map((name) => ({ name, typos: editDistance(plain, name) })).sort((a, b) => a.typos - b.typos);
  const isNear = nearest && nearest.typos <= Math.min(MAX_TYPOS, plain.length / 3);
  const hint = isNear ? `did you mean ${nearest.name}?` : "see --help. The program's own arguments go after its file";
  return new Refusal(written, `is not an option; ${hint}`);
}
