// YAML that kubectl reads back as it was meant, and that is safe to show on a terminal.
import { type ScalarTag, stringify } from "yaml";
import { isPrintable, printableJson } from "../text/printable.ts";
import { ODD_INDENTATION } from "./pasted.ts";

/** Numbers to Go, and not to YAML 1.1. */
const GO_NUMBERS: ScalarTag = {
  tag: "!number",
  default: true,
  test: /^(?=[-+\d])[-+]?_*0_*[xob][\da-f_]+$|^[-+.\d][\d_.]*e[-+\d_]+$|^[-+]_[\d_.]+$/i,
  resolve: (text) => text,
};

/** kubectl takes these for a merge, a byte-order mark or indentation, in the forms that the library would give them. */
const MISREAD = /^<<$|\uFEFF|^[ \n]*\t|^\s+$/;

function needsEscapes(text: string): boolean {
  return !isPrintable(text) || MISREAD.test(text) || ODD_INDENTATION.test(text);
}

/** In double quotes on one line. kubectl has no escape for half a character, which the API server would replace too. */
const ESCAPED_TEXT: ScalarTag = {
  tag: "tag:yaml.org,2002:str",
  default: true,
  identify: (value) => typeof value === "string" && needsEscapes(value),
  // Of the tags that identify a value, the library takes the first with a test.
  test: /^/,
  resolve: (text) => text,
  stringify: ({ value }) => printableJson(String(value).replace(/\p{Cs}/gu, "\uFFFD")).replaceAll("\uFEFF", "\\ufeff"),
};

/** As YAML 1.1, so that kubectl reads text such as "yes" back as text. */
export function writeManifest(value: unknown, replacer?: (key: unknown, value: unknown) => unknown): string {
  const options = {
    version: "1.1",
    customTags: (tags) => [ESCAPED_TEXT, ...tags],
    compat: [GO_NUMBERS],
    lineWidth: 0,
    aliasDuplicateObjects: false,
  } satisfies Parameters<typeof stringify>[2];
  return stringify(value, replacer ?? null, options);
}
