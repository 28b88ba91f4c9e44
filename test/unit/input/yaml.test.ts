// Reading a file: its values as kubectl has them, their lines, and why it cannot be read.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readDocuments, readManifests } from "../../../src/input/manifests.ts";
import { writeManifest } from "../../../src/input/yaml-writer.ts";
import { placeOf } from "../../../src/input/yaml-values.ts";
import { awkwardTexts, HEAD, LOOKALIKES, REFUSED, YAML_CASES } from "../../support/yaml-cases.ts";

const read = (text) => readManifests(Buffer.from(text), "f").map(({ v }) => v);
const failureOf = (text) => readDocuments(text).find(({ failure }) => failure)?.failure;

test.for(YAML_CASES)("reads %j as kubectl does", ([text, values]) => {
  if (values === REFUSED) expect(() => read(text)).toThrow(/^f, line \d+: is not/);
  else expect(read(text)).toEqual(values);
});

test("an alias is a copy, so a change to one container reaches no other", () => {
  const [[first, second]]: any = read(`${HEAD}v: [&a {env: [b]}, *a]`);
  first.env.pop();
  expect(second).toEqual({ env: ["b"] });
});

test("what is written is read back as text", () => {
  expect(read(writeManifest({ kind: "A", v: LOOKALIKES }))).toEqual([LOOKALIKES]);
});

test("so is every character, and half of one is replaced", () => {
  const texts = awkwardTexts();
  for (let at = 0; at < texts.length; at += 1000) {
    const v = texts.slice(at, at + 1000);
    expect(read(writeManifest({ kind: "A", v }))).toEqual([v]);
  }
  expect(read(writeManifest({ kind: "A", v: "a\uD83D" }))).toEqual(["a\uFFFD"]);
});

test("refuses what kubectl would drop without a word, after the end of a document", () => {
  expect(failureOf(`${HEAD}...\n${HEAD}`)).toMatchObject({ line: 5, message: expect.stringContaining("needs ---") });
});

test("names a quote that is not closed before three megabytes of text", () => {
  expect(failureOf(`${HEAD}v: "${"a".repeat(3_000_000)}\n`)?.message).toContain("is not closed");
});

test.for(["v: &a {<<: *a}", "v: &a [*a]", `v: ${"[".repeat(20_000)}`])("refuses what has no end: %.20s", (text) => {
  expect(failureOf(HEAD + text)?.line).toBe(4);
});

const PLACES = `# 1
---
kind: List
items:
  - kind: A
    common: &common
      memory: 1g
      env:
        - name: a
          value: b
    driver:
      <<: *common
      cores: [
      1,
      2]
    executor: *common
    conf:
      "a.b": c
      empty:
`;

test.for([
  ["", 5],
  ["common.env[0].value", 10],
  ["driver.memory", 7],
  ["driver.cores[1]", 15],
  ["driver.missing.too", 11],
  ["executor", 16],
  ["executor.env[0]", 9],
  ['conf["a.b"]', 18],
  ["conf.empty.missing", 19],
  ["driver, container a", 11],
] as const)("the line of %j is %i", ([path, line]) => {
  const [item]: any = readDocuments(PLACES).flatMap(({ manifests }) => manifests);
  expect(placeOf(item.place, path).line).toBe(line);
});

const LINES = readFileSync("examples/spark-pi.yaml", "utf8").trimEnd().split("\n");
const CLEAN = `${LINES.join("\n")}\n`;
const indented = (line) => line.startsWith("  ") && !/^\s*#/.test(line);

test.for([
  ["a code fence", `\`\`\`yaml\n${CLEAN}\`\`\`\n`, 1, "Markdown code fence; remove"],
  ["a fence after prose", `Try this:\n\n~~~\n${CLEAN}~~~\n`, 3, "Markdown code fence"],
  ["a fence before a separator", `\`\`\`\n---\n${CLEAN}`, 1, "Markdown code fence"],
  ["a heredoc", `cat <<EOF | kubectl apply -f -\n${CLEAN}EOF\n`, 1, "heredoc"],
  ["a prompt and a heredoc", `$ kubectl apply -f - <<'EOF'\n---\n${CLEAN}`, 1, "heredoc"],
  [
    "non-breaking indentation",
    CLEAN.replace(/^ +/gm, (spaces) => "\u00A0".repeat(spaces.length)),
    LINES.findIndex(indented) + 1,
    "non-breaking space (U+00A0)",
  ],
  ["a non-breaking space after a colon", `${HEAD}v:\u00A01\nw: 2\n`, 4, "non-breaking space"],
  ["a zero-width space before the first key", `\u200B${HEAD}`, 1, "zero-width character (U+200B)"],
  ["typographic quotes around a colon", `${HEAD}v: “a: b”\n`, 4, "typographic quote"],
  ["a typographic quote that closes a plain one", `${HEAD}v: "a”\nw: "b"\n`, 4, "typographic quote"],
  ["typographic quotes in JSON", "{\n“kind”: “A”\n}", 2, "typographic quote"],
  ["a comment in JSON", '// A job\n{"kind": "A"}', 1, "comment in the style of C"],
  ["a dash in a list", `${HEAD}v:\n- a\n– b\nw: 1\n`, 6, "typographic dash"],
  ["a Helm value", `${HEAD}v: {{ .Values.v }}\n`, 4, "template's {{ }}"],
  ["a Python field", `${HEAD}v: {registry}/spark\n`, 4, "template's { }"],
  ["a shell variable in a list", `${HEAD}v: [\${A}]\n`, 4, "template's ${ }"],
  ["a quote that is not closed", `${HEAD}v: "a\nw: 1\nx: "b"\n`, 4, 'the " in this line is not closed'],
  ["one that the next value's would close", `${HEAD}v: "a\nw: "b: c"\n`, 4, 'the " in this line is not closed'],
  ["one between brackets", `${HEAD}v: {a: 1,\n  b: 'c\nw: 1\n`, 5, "the ' in this line is not closed"],
  ["a key without its colon", `${HEAD}v\nw: 1\n`, 4, "check its colon"],
  ["the one escape that only kubectl knows", `${HEAD}v: "a\n  it\\'s"\n`, 5, "write \\' as '"],
  ["a bracket that is not closed", `${HEAD}v: [a,\n  b\nw: 1\n`, 4, "the [ in this line is not closed"],
] as const)("names %s, and its line", ([, text, line, words]) => {
  expect(failureOf(text)).toMatchObject({ line, message: expect.stringContaining(words) });
});

test.for([
  ["```", "code fence"],
  ["EOF", "heredoc"],
  ["{{- if .Values.on }}", "{{ }}"],
  ['{{- include "labels" . | nindent 4 }}', "{{ }}"],
  ["{% endfor %}", "{% %}"],
  ["\u00A0", "U+00A0"],
  ["\t", "tab"],
])("finds a line %j between any two others", ([stray, words]) => {
  for (let index = 0; index <= LINES.length; index++) {
    const failure = failureOf(LINES.toSpliced(index, 0, stray).join("\n"));
    expect(failure).toMatchObject({ line: index + 1, message: expect.stringContaining(words) });
  }
});

test.for([
  ["\u00A0\u00A0", "U+00A0"],
  ["\u2003", "U+2003"],
  ["\t", "tab"],
])("finds indentation by %j on any one line", ([indent, words]) => {
  for (const [index, line] of [...LINES.entries()].filter(([, each]) => indented(each))) {
    const failure = failureOf(LINES.with(index, indent + line.slice(2)).join("\n"));
    expect(failure).toMatchObject({ line: index + 1, message: expect.stringContaining(words) });
  }
});

test("does not blame a sound value for another line's fault", () => {
  const failure = failureOf(`${HEAD}v: “{{ a }}”\nw: |\n  \`\`\`\nx: a: b\n`);
  expect(failure).toEqual({ line: 7, isTemplate: false, message: expect.stringContaining("needs quotes") });
  expect(failureOf('{\n\t"kind": "A"\n\t"v": 1\n}')).toMatchObject({
    line: 3,
    message: expect.stringContaining("missed comma"),
  });
});
