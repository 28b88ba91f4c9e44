// What each tool makes of deploy/. kubectl deletes all that it builds; Flux and Argo CD prune what they no longer build.
import { appendFileSync, cpSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { parse, parseAllDocuments, stringify } from "yaml";
import { helm } from "../support/helm.ts";
import { kubectl } from "../support/kube.ts";

const objectsIn = (text) => parseAllDocuments(text).flatMap((document) => document.toJS() ?? []);
const titles = (objects) => objects.map(({ kind, metadata }) => `${kind} ${metadata.name}`).sort();
const build = async (folder) => objectsIn(await kubectl(["kustomize", folder]));

/** It leaves out what .sourceignore names, and without a kustomization takes every YAML file. */
function asFlux() {
  const ignored = readFileSync("deploy/.sourceignore", "utf8").split("\n");
  return readdirSync("deploy", { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".yaml") && !ignored.includes(basename(file)))
    .flatMap((file) => objectsIn(readFileSync(join("deploy", file), "utf8")));
}

/** It adds the components of .argocd-source.yaml to the kustomization. */
function asArgoCd() {
  const copy = mkdtempSync(join(tmpdir(), "deploy-"));
  cpSync("deploy", copy, { recursive: true });
  const { components } = parse(readFileSync("deploy/.argocd-source.yaml", "utf8")).kustomize;
  appendFileSync(join(copy, "kustomization.yaml"), stringify({ components }));
  return build(copy);
}

test("kubectl delete -k deploy touches nothing that applications or drivers need", async () =>
  expect(
    titles(await build("deploy")).filter((title) => /^(Namespace|CustomResourceDefinition) |-spark$/.test(title)),
  ).toEqual([]));

test.for([
  ["kubectl, from both folders,", async () => [...(await build("deploy/kept")), ...(await build("deploy"))]],
  ["Flux", asFlux],
  ["Argo CD", asArgoCd],
] as any[])("%s gets the whole chart", async ([, objects]) => {
  const chart = objectsIn(await helm(["template", "firesteel", "helm", "--namespace=firesteel"]));
  expect(titles(await objects())).toEqual(titles([...chart, { kind: "Namespace", metadata: { name: "firesteel" } }]));
});

test("neither Flux nor Argo CD deletes what is kept", async () => {
  const kept = await build("deploy/kept");
  expect(titles(kept)).toContain("ServiceAccount firesteel-spark");
  for (const { metadata } of kept)
    expect(metadata.annotations, metadata.name).toMatchObject({
      "kustomize.toolkit.fluxcd.io/prune": "disabled",
      "argocd.argoproj.io/sync-options": "Prune=false,Delete=false",
    });
});
