// Who may have written a job, and what each of them can change.
import { readFileSync } from "node:fs";
import { forAuthor, SUBMITTED_BY } from "../../../src/diagnosis/words/author.ts";

export const { definitions } = JSON.parse(readFileSync("schemas/firesteel.schema.json", "utf8"));

export const OWN = { name: "etl", namespace: "ads" };
export const AUTHORS = {
  SparkApplication: OWN,
  ScheduledSparkApplication: { ...OWN, labels: { "sparkoperator.k8s.io/scheduled-app-name": "nightly" } },
  SparkConnect: { ...OWN, labels: { "sparkoperator.k8s.io/connect-name": "shared" } },
  submit: { ...OWN, annotations: { [SUBMITTED_BY]: "firesteel" } },
};

export const word = (remedy, metadata) =>
  forAuthor({ reason: "ProgramFailed", message: "", remedy }, metadata).remedy ?? "";
export const found = (texts: string[], pattern) => [
  ...new Set(texts.flatMap((text) => [...text.matchAll(pattern)].map((match) => match[1] ?? match[0]))),
];

function variants(node) {
  if (node?.$ref) return variants(definitions[node.$ref.split("/").at(-1)]);
  return node ? [node, ...[node.allOf, node.anyOf].flatMap((each = []) => each.flatMap(variants))] : [];
}

function has(node, [step, ...rest]: string[]) {
  if (step === undefined) return node !== undefined;
  return variants(node).some(({ properties, items, additionalProperties }) => {
    if (properties === undefined && typeof additionalProperties === "object") return has(additionalProperties, rest);
    return has(step.startsWith("[") ? items : properties?.[step], rest);
  });
}

export const isIn = (node, path) => has(node, path.match(/\[[^\]]*\]|\w+/g));
export const FIELD = /(?<![\w.])spec(?:\.\w+|\[[^\]]*\])+/g;

/** Those that one of its readers would look for in vain. */
export function foreignFieldsIn(remedy) {
  return Object.entries(AUTHORS).flatMap(([kind, metadata]) =>
    found([word(remedy, metadata)], FIELD).filter((field) => !isIn(definitions[kind], field)),
  );
}
