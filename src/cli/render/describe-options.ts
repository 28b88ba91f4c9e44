// `render --verbose`: the submit options and where each came from, as YAML comments.
import { findSecrets } from "../../diagnosis/secret-references.ts";
import { describeOrigin } from "../../spark/conf/conf.ts";
import { writeProperties } from "../../spark/conf/properties.ts";
import type { Job } from "../../spark/model/job.ts";
import { escapeExpansion } from "../../spark/pod/draft.ts";
import { printableJson } from "../../text/printable.ts";
import { MASK, masking } from "../../text/secrets.ts";

type Mask = (text: string) => string;

export function masker({ conf, spec }: Job): Mask {
  // As they stand in plain text, among the arguments, in the properties file, and in the executor template.
  const spellings = [...findSecrets(spec, conf.under("")).values].flatMap((value) => [
    value,
    escapeExpansion(value),
    writeProperties([["", value]]).slice(1),
    JSON.stringify(value).slice(1, -1),
  ]);
  return masking(spellings);
}

/** On one line whatever it holds, or the rest would escape from the comment. */
function show(value: string): string {
  if (/^[^\s"\p{C}]([^\p{C}\u2028\u2029]*[^\s\p{C}])?$/u.test(value)) return value;
  return printableJson(value);
}

export function describeOptions(job: Job, mask: Mask): string {
  const { app, spec } = job;
  const line = (name: string, value: string | undefined, origin: string): string[] => {
    if (value === undefined) return [];
    // Masked together with its name, which may be all that marks it as a secret.
    const isMasked = mask(`${name}=x`).endsWith(MASK) && mask(value) === value && value !== "";
    return [`#   ${show(name)} = ${show(isMasked ? MASK : mask(value))}  (${show(origin)})`];
  };
  const properties = job.conf.settings().flatMap(([key, each]) => line(key, each.value, describeOrigin(each)));
  const secretProperties = (spec.sparkConfFrom ?? []).flatMap(({ name, secretKeyRef }, index) =>
    line(name, MASK, `spec.sparkConfFrom[${index}], from key ${secretKeyRef.key} of Secret ${secretKeyRef.name}`),
  );
  return [
    `# Submit options of ${app.namespace}/${app.name}. Secrets are masked, here and in the objects below.`,
    ...line("main file", job.mainFile, "spec.mainApplicationFile"),
    ...line("--class", job.mainClass, "spec.mainClass"),
    ...line("--proxy-user", job.proxyUser, "spec.proxyUser"),
    ...job.arguments.flatMap((argument, index) => line("argument", argument, `spec.arguments[${index}]`)),
    ...[...properties, ...secretProperties].sort(),
    "",
  ].join("\n");
}
