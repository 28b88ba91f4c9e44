// Where kubectl's YAML is not the standard's. The unit tests hold us to these values, and the cluster's hold kubectl to them.

export const HEAD = "apiVersion: x.test/v1\nkind: A\nmetadata: {name: a}\n";
export const REFUSED = Symbol("refused");

const json = (value) => `{"apiVersion":"x.test/v1","kind":"A","metadata":{"name":"a"},"v":${value}}`;

const VALUES: [text: string, value: unknown][] = [
  ["[y, n, On, oFF, ~, nULL, =]", [true, false, true, "oFF", null, "nULL", "="]],
  ["[0777, 0o17, 08, 0X1f, -0b11, 1__0, _1, +1]", [511, 15, 8, 31, -3, 10, "_1", 1]],
  ["[1e3, 1.e3, +.5, ., 3.10, e3, 1e999, 0x]", [1000, 1000, 0.5, ".", 3.1, "e3", "1e999", "0x"]],
  ["[12:30, 2024-01-01, 0xFFFFFFFFFFFFFFFFFF]", ["12:30", "2024-01-01", "0xFFFFFFFFFFFFFFFFFF"]],
  ["{yes: 1, 010: 2}", { true: 1, 8: 2 }],
  ["[!!str 5, !!int '5', !!binary aGk=, !Ref 5]", ["5", 5, "hi", "5"]],
  ["{a: 1, <<: {a: 2, b: 2}, b: 3}", { a: 2, b: 3 }],
  ["{<<: [{a: 1}, {a: 2, b: 2}]}", { a: 1, b: 2 }],
  ["{'<<': {a: 1}}", { "<<": { a: 1 } }],
  ["{a: {b: 1}, a: {c: 2}}", { a: { c: 2 } }],
  ["[&a 1, *a, &a 2, *a]", [1, 1, 2, 2]],
  ['"a"#c', "a"],
  ["\n  - [a: 1, {}]\n  -\n  - ? c\n    : !!str\n      5", [[{ a: 1 }, {}], null, { c: "5" }]],
  ['[\n"a]",\n"b" # ]\n]', ["a]", "b"]],
  ["\n  w: [\n  it's,\n b, {c:\nd}\n]\n  z: 1", { w: ["it's", "b", { c: "d" }], z: 1 }],
  ["\n- - w: [\n1]\n    x:\n      'a\nb'", [[{ w: [1], x: "a b" }]]],
  ["[\n\ta,\n\tb\n]", ["a", "b"]],
  ["\n  w: 'a\n  b\n\n  c'\n  x: \"d \\\n  e\"", { w: "a b\nc", x: "d e" }],
  ["|\n  a\n  \tb ?\n  ---\n  ```", "a\n\tb ?\n---\n```\n"],
  ["“a” – \u00A0{{ b }} ${c}\u200B", "“a” – \u00A0{{ b }} ${c}\u200B"],
  ...[".inf", "{~: 1}", "{{ x }}", "!!int a", "{<<: 5}", "[jdbc:x?a=b]", "a\n\t\nw: 1", "\n-\ta", '"\\/"']
    .concat(['"\\ud83d\\ude00"', "a\u0001b", "*a", "&a.b x", "a\n--- b", '"a\n---\nb"', "[a", '"a'])
    .map((text): [string, unknown] => [text, REFUSED]),
];

/** A file, and the field `v` of each object in it. */
export const YAML_CASES: [text: string, values: unknown][] = [
  ...VALUES.map(([text, value]): [string, unknown] => [`${HEAD}v: ${text}\n`, value === REFUSED ? value : [value]]),
  [`${HEAD}v: 1\n--- # next\n${HEAD}v: 2`, [1, 2]],
  [`${json(1)}${json('"}"')}\n${json(3)}`, [1, "}", 3]],
  [json('\n\t["\\/\\ud83d\\ude00",\t1e3]'), [["/😀", 1000]]],
  ["apiVersion: x.test/v1\nkind: AList\nitems:\n- {metadata: {name: a}, v: 1}\n", [1]],
  [`%YAML 1.1\n---\n${HEAD}`, REFUSED],
  [`[${json(1)}]`, REFUSED],
];

/** Text that must still be text when kubectl reads what we write. */
export const LOOKALIKES = [
  "yes",
  "n",
  "~",
  "0o17",
  "0X1F",
  "-0B1",
  "0_x1",
  "08",
  "1e3",
  "1_0e1_0",
  "+.5",
  ".inf",
  "+_1",
];

const SIGNS = [...Array.from(" \t\n\r:#-'\"\\|\x7F\x85\x9B\xA0\u2028\uFEFF"), "<<", "---", "a"];
const CODE_POINTS = Array.from({ length: 0x110000 }, (_, code) => code).filter((code) => code >> 11 !== 0x1b);
const isOrdinary = (character) => /[\p{L}\p{Cn}\p{Co}\p{So}]/u.test(character) && !/[\uFFFE\uFFFF]/.test(character);

/** Each as a key and as a value: all code points in runs, each special one by itself, and YAML's signs in threes. */
export function awkwardTexts(): Record<string, string>[] {
  const characters = CODE_POINTS.map((code) => String.fromCodePoint(code));
  const runs = Array.from({ length: characters.length / 256 }, (_, at) => characters.slice(at * 256, at * 256 + 256));
  const special = characters.filter((each) => !isOrdinary(each) && !/[\p{M}\p{N}\p{Sm}]/u.test(each));
  const threes = SIGNS.flatMap((a) => ["", ...SIGNS].flatMap((b) => ["", ...SIGNS].map((c) => a + b + c)));
  return [
    ...runs.map((run) => ({ run: run.join("") })),
    ...[...special.flatMap((each) => [each, `a${each}b\n`]), ...threes].map((text) => ({ [text]: text })),
  ];
}
