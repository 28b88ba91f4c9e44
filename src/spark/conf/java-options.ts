import type { Role } from "../../api/names.ts";
import type { ReadonlyConf } from "./conf.ts";

export interface JavaOption {
  word: string;
  /** The property that has it. */
  key: string;
}

export const JAVA_WORD = /(?:[^\s"'\\]|\\.|"(?:[^"\\]|\\.)*"|'[^']*')+/gs;

/** Split at blanks outside quotes, as Spark does it, and in the order in which the JVM gets them. */
export function javaOptionsOf(conf: Pick<ReadonlyConf, "get">, role: Role): JavaOption[] {
  return [`spark.${role}.defaultJavaOptions`, `spark.${role}.extraJavaOptions`].flatMap((key) =>
    (conf.get(key)?.match(JAVA_WORD) ?? []).map((word) => ({ word: word.replace(/["']/g, ""), key })),
  );
}

export function hasOpenQuote(options: string): boolean {
  return /["']/.test(options.replace(JAVA_WORD, ""));
}

const SHORT_FORMS: Record<string, string> = {
  "-cp": "--class-path",
  "-classpath": "--class-path",
  "-p": "--module-path",
};
const TAKES_A_VALUE =
  /^--(add-(opens|exports|reads|modules)|(patch|limit)-modules?|(class|module|upgrade-module)-path|enable-native-access)$/;

/** Writes `--add-opens X` as `--add-opens=X`, and so each option of two words. */
export function joinOptionValues(options: string): string {
  const words = options.match(JAVA_WORD) ?? [];
  const joined: string[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? "";
    const name = Object.hasOwn(SHORT_FORMS, word) ? SHORT_FORMS[word] : word;
    joined.push(TAKES_A_VALUE.test(name ?? "") && index + 1 < words.length ? `${name}=${words[++index]}` : word);
  }
  return joined.length === words.length || hasOpenQuote(options) ? options : joined.join(" ");
}
