// spark-submit's options and ours, and how to recognise one that a web page has mangled.
import { isWithinEdits } from "../input/hints.ts";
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
const TYPOS = [0, 1, 2, 3];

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

export function unknownOption(word: string): Refusal {
  const written = shorten(word, 60);
  if (/\S\s/.test(written))
    return new Refusal(JSON.stringify(written), "has a quoted or non-breaking space in it; type the space again");
  const plain = withPlainDashes(written).toLowerCase();
  const [nearest] = TYPOS.filter((typos) => typos <= plain.length / 3).flatMap((typos) =>
    NAMES.filter((name) => isWithinEdits(plain, name, typos)),
  );
  const hint = nearest ? `did you mean ${nearest}?` : "see --help. The program's own arguments go after its file";
  return new Refusal(written, `is not an option; ${hint}`);
}
