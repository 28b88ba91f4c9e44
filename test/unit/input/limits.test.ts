// What is within the limits is read, up to their edge.
import { expect, test } from "vitest";
import { readDocuments, readManifests } from "../../../src/input/manifests.ts";
import { writeManifest } from "../../../src/input/yaml-writer.ts";
import { parseFields } from "../../../src/kube/config/document.ts";

const MIB = 2 ** 20;
const read = (text) => readManifests(Buffer.from(text), "f");

test("a document may have 3 MiB, counted in bytes", () => {
  const of = (more) => `kind: A\nv: ${"é".repeat((3 * MIB - 12) / 2)}${more}\n`;
  expect(read(of(""))).toHaveLength(1);
  expect(() => read(of("a"))).toThrow("f, line 1: is larger than 3 MiB");
});

test("its aliases may stand for 3 MiB, and the one too many is named", () => {
  const of = (count) => `kind: A\na: &a ${"x".repeat(MIB)}\nv:\n${"- *a\n".repeat(count)}`;
  expect(read(of(3))[0]!.v).toHaveLength(3);
  expect(() => read(of(5))).toThrow("f, line 7: has aliases");
});

test.for([
  ["brackets", (levels) => `kind: A\nv: ${"[".repeat(levels - 1)}a${"]".repeat(levels - 1)}`],
  ["dashes", (levels) => `kind: A\nv:\n${"- ".repeat(levels - 1)}a`],
  ["an alias", (levels) => `kind: A\na: &a [a]\nv: ${"[".repeat(levels - 2)}*a${"]".repeat(levels - 2)}`],
] as const)("it may be nested 64 levels deep, by %s", ([, of]) => {
  expect(read(of(64))).toHaveLength(1);
  expect(() => read(of(65))).toThrow("is nested more than 64 levels deep");
});

test.for([
  ["JSON", (count) => `{"kind":"A","v":[${'{"a":["b",1,2,3,4,5,6]},'.repeat(count)}1,2,3,4,5]}`],
  ["YAML", (count) => `kind: A\nv:\n${"- a: [b, 1, 2, 3, 4, 5, 6]\n".repeat(count)}${"- &a 1\n".repeat(5)}`],
] as const)("it may have 400,000 keys and values in %s", ([, of]) => {
  expect(read(of(39_999))).toHaveLength(1);
  expect(() => read(of(39_999).replace("6]", "6,7]"))).toThrow("more than 400,000 keys and values");
});

test("any number of lines may go on without indentation, as kubectl lets them", () => {
  const document = `kind: A\n# ${"x".repeat(1e5)}\nv:\n${"- [a,\nb]\n".repeat(300)}`;
  expect(read(document)[0]!.v).toEqual(Array(300).fill(["a", "b"]));
});

const items = Array.from({ length: 40 }, (_, index) => ({ kind: "A", index, v: `- {"]\n${"x".repeat(1e5)}\n` }));
const LIST = { apiVersion: "v1", items, kind: "List", metadata: { resourceVersion: "" } };

test.for([
  ["JSON", JSON.stringify(LIST, undefined, 4)],
  ["YAML", writeManifest(LIST)],
  ["YAML as kubectl indents it", writeManifest(LIST).replace(/^ {2}(?!resource)/gm, "")],
] as const)("a List in %s may be larger than a document, and its items keep their lines", ([, text]) => {
  const found = readDocuments(text).flatMap(({ manifests }) => manifests);
  expect(found.map(({ manifest }) => manifest)).toEqual(items);
  expect(text.split("\n")[found[39]!.place.children!.get("index")!.line - 1]).toMatch(/index"?: 39/);
  expect(() => read(text.replace("List", "Bag"))).toThrow("larger than 3 MiB");
  expect(() => read(text.replace("xx", "x".repeat(3 * MIB)))).toThrow("larger than 3 MiB");
});

test("a kubeconfig may have a thousand clusters with their certificates", () => {
  const cluster = `- name: a\n  cluster: {certificate-authority-data: ${"A".repeat(6000)}}\n`;
  expect(parseFields(`clusters:\n${cluster.repeat(1000)}`).clusters).toHaveLength(1000);
});
