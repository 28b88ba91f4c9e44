// Files that are small on disk and vast in memory, given to each reader of the built program under a small heap.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { cli } from "../../support/cli.ts";

const folder = mkdtempSync(join(tmpdir(), "limits-"));
afterAll(() => rmSync(folder, { recursive: true }));

const times = (count, line: (index: number) => string) => Array.from({ length: count }, (_, at) => line(at)).join("");
const HEAD = "apiVersion: sparkoperator.k8s.io/v1beta2\nkind: SparkApplication\nmetadata: {name: a}\n";
const APP = `${HEAD}spec:\n  type: Python\n  image: spark\n  mainApplicationFile: local:///a.py\n`;
writeFileSync(join(folder, "app.yaml"), APP);

const SUBMIT = ["submit", "--dry-run", "--image=spark"];
const READERS = {
  render: ["render", "big.yaml"],
  check: ["render", "--check", "big.yaml"],
  podTemplateFile: [...SUBMIT, "--conf=spark.kubernetes.driver.podTemplateFile=big.yaml", "local:///a.py"],
  kubeconfig: ["list", "--kubeconfig=big.yaml"],
  defaults: ["render", "--default-properties=big.yaml", "app.yaml"],
  operator: ["operator", "--default-properties=big.yaml"],
  propertiesFile: [...SUBMIT, "--properties-file=big.yaml", "local:///a.py"],
};

/** Its kubeconfig does not exist, so that no command can reach a server. */
async function run(words: string[], text = "") {
  writeFileSync(join(folder, "big.yaml"), text);
  const options = { cwd: folder, kubeconfig: join(folder, "none"), nodeFlags: ["--max-old-space-size=512"] };
  const { status, stdout, stderr } = await cli(words, options);
  return { status, said: stdout + stderr };
}

const FILES = {
  "a large value with many aliases": () => `${APP}v: [&v ${"x".repeat(9e5)}${", *v".repeat(900)}]\n`,
  "aliases of aliases": () => `${APP}a0: &a0 []\n${times(30, (at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]\n`)}`,
  "merges of a large map": () => `${APP}m: &m {${times(9000, (at) => `k${at},`)}}\nv:\n${"- <<: *m\n".repeat(1900)}`,
  "open brackets": () => `${APP}v: ${"[".repeat(1e6)}`,
  "lists in lists": () => `${APP}v:\n${"- ".repeat(1e5)}a\nw: 1\n`,
  "closing brackets": () => `${APP}v: ${"]".repeat(1e6)}`,
  "many small maps": () => `${APP}v: [${"{a},".repeat(25e4)}]\n`,
  "many nested lists": () => `${APP}v: [${`${"[".repeat(60)}${"]".repeat(60)},`.repeat(6600)}]\n`,
  "a million arguments": () => `${APP}  arguments:\n${"  - a\n".repeat(1e6)}`,
  "empty items": () => `${APP}v:\n${"-\n".repeat(4e6)}`,
  "three million quoted lines": () => `${APP}v: "${"a\n".repeat(3e6)}"\n`,
  "deep JSON": () => `{"kind":"SparkApplication","v":${"[".repeat(1e6)}${"]".repeat(1e6)}}`,
  "wide JSON": () => `{"kind":"SparkApplication","v":[${"{},".repeat(5e6)}{}]}`,
  "empty documents": () => APP + "---\n".repeat(4e6),
  "empty JSON objects": () => "{}".repeat(8e6),
  "documents that each have aliases": () => `${APP}v: [&v ${"x".repeat(2000)}${",*v".repeat(1000)}]\n---\n`.repeat(999),
  "many properties": () => "a\n".repeat(5e5),
  "large properties": () => "a\n".repeat(8e6),
};

const YAML_READERS = ["render", "check", "podTemplateFile", "kubeconfig"] as const;
const REFUSALS: [file: keyof typeof FILES, readers: readonly (keyof typeof READERS)[], limit: string][] = [
  ["a large value with many aliases", YAML_READERS, "aliases that stand for more than 3 MiB"],
  ["aliases of aliases", ["render", "kubeconfig"], "aliases that bring it to more than 400,000"],
  ["merges of a large map", ["render", "kubeconfig"], "aliases that bring it to more than 400,000"],
  ["open brackets", YAML_READERS, "more than 64 levels"],
  ["lists in lists", ["render", "kubeconfig"], "more than 64 levels"],
  ["closing brackets", ["render"], "not valid YAML"],
  ["many small maps", ["check", "podTemplateFile"], "more than 400,000 keys and values"],
  ["many nested lists", ["render"], "more than 150,000 maps and lists"],
  ["a million arguments", ["render", "check"], "larger than 3 MiB"],
  ["a million arguments", ["kubeconfig"], "more than 400,000"],
  ["three million quoted lines", ["render", "check"], "larger than 3 MiB"],
  ["three million quoted lines", ["podTemplateFile"], "larger than 1 MiB"],
  ["empty items", ["kubeconfig"], "more than 400,000"],
  ["deep JSON", ["render"], "more than 64 levels"],
  ["wide JSON", ["render"], "larger than 3 MiB"],
  ["wide JSON", ["kubeconfig"], "larger than 8 MiB"],
  ["empty documents", ["check"], "more than 100,000 documents"],
  ["empty JSON objects", ["render"], "more than 100,000 documents"],
  ["documents that each have aliases", ["render"], "more than 64 MiB"],
  ["many properties", ["defaults", "propertiesFile"], "more than 100,000 properties"],
  ["large properties", ["defaults", "operator"], "larger than 3 MiB"],
];

test.for(REFUSALS.flatMap(([file, readers, limit]) => readers.map((reader) => [file, reader, limit] as const)))(
  "%s, as read by %s, is refused by its name and the limit",
  async ([file, reader, limit]) => {
    const { status, said } = await run(READERS[reader], FILES[file]());
    expect([status, said.slice(0, 500)]).toEqual([1, expect.stringMatching(`^.*big\\.yaml.* ${limit}.*\n$`)]);
  },
);

test("a file that has no end is refused", async () => {
  const properties = await run([...SUBMIT, "--properties-file=/dev/zero", "local:///a.py"]);
  expect(properties).toEqual({ status: 1, said: expect.stringContaining("/dev/zero: is larger than 16 MiB") });
  expect(await run(["list", "--kubeconfig=/dev/zero"])).toEqual({ status: 1, said: expect.stringContaining("8 MiB") });
});

test.for([
  [
    "secrets among the defaults",
    "defaults",
    times(4e4, (at) => `spark.a${at}.password hunter2\n`),
    "would put a secret",
  ],
  ["keys that are left out", "defaults", times(4e4, (at) => `a${at} b\n`), "line 20: is left out"],
  ["keys that submit leaves out", "propertiesFile", times(4e4, (at) => `a${at} b\n`), "39980 more such keys"],
  ["wrong arguments", "check", `${APP}  arguments: [${"1,".repeat(1e4)}]\n`, "first of 9,901 more problems"],
  ["what the parser quotes", "render", `${APP}v: |${"x".repeat(1e6)}\n`, "is not valid YAML"],
  ["an alias's name", "render", `${APP}v: *${"x".repeat(1e6)}\n`, "without an anchor"],
] as const)("what is said of %s is short", async ([, reader, text, words]) => {
  const { said } = await run(READERS[reader], text);
  expect(said.length).toBeLessThan(30_000);
  expect(said).toContain(words);
});
