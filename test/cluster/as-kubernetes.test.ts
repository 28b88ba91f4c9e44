// Real kubectl and the real API server, as the judges of how we read a manifest.
import { expect, test } from "vitest";
import { kubernetesTypes } from "../../dev/generate/kubernetes-types.ts";
import table from "../../src/input/kubernetes-types.json" with { type: "json" };
import { writeManifest } from "../../src/input/yaml-writer.ts";
import { client, kubectl } from "../support/kube.ts";
import { awkwardTexts, LOOKALIKES, REFUSED, YAML_CASES } from "../support/yaml-cases.ts";

async function read(text) {
  const words = ["patch", "--local", "-f", "-", "--type=merge", "-p", "{}", "-o", "jsonpath={@}{'\\n'}"];
  return (await kubectl(words, text))
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).v);
}

test.concurrent.for(YAML_CASES)("kubectl reads %j as we do", async ([text, values]) => {
  expect(await read(text).catch(() => REFUSED)).toEqual(values);
});

test("kubectl reads what we write back as text", async () => {
  const manifest = { apiVersion: "x.test/v1", kind: "A", metadata: { name: "a" }, v: LOOKALIKES };
  expect(await read(writeManifest(manifest))).toEqual([LOOKALIKES]);
});

test("kubectl reads every character back as we write it", async () => {
  const manifest = { apiVersion: "x.test/v1", kind: "A", metadata: { name: "a" }, v: awkwardTexts() };
  expect(await read(writeManifest(manifest))).toEqual([manifest.v]);
});

test("our table has each field of the API server's pods and Services, with its type", async () => {
  const served = kubernetesTypes(await client.get<any>("/openapi/v2"));
  expect(Object.keys(served)).toContain("Toleration");
  expect(table.types).toMatchObject(served);
});
