// A server's problems are found in its application, and must be told in the fields that a SparkConnect has.
import { inConnectWords } from "../../diagnosis/words/server.ts";
import { FIELDS } from "../../spark/conf/fields.ts";

const FIELD = /(?<![\w.-])spec(?:\.\w+|\[\d+\])+/g;
const SAME_IN_BOTH =
  /^spec\.(sparkVersion|image|sparkConf|sparkConfFrom|hadoopConf|dynamicAllocation|executor\.instances|(driver|executor)($|\.(cores|memory|template)))\b/;
const FROM_TEMPLATE =
  /^(spec\.(?:driver|executor))\.(image|serviceAccount|volumeMounts|lifecycle|terminationGracePeriodSeconds)(\[\d+\])?$/;

function toServerField(field: string): string | undefined {
  if (SAME_IN_BOTH.test(field)) return field.replace(/^spec\.driver/, "spec.server");
  if (FROM_TEMPLATE.test(field)) return toServerField(field.replace(FROM_TEMPLATE, "$1.template"));
  const row = FIELDS.find(({ path, kind, isGuarded }) => `spec.${path}` === field && kind === undefined && !isGuarded);
  return row ? `spec.sparkConf["${row.key}"]` : inConnectWords(field) || undefined;
}

/** Advice follows a semicolon, and is left out where a SparkConnect has no way to follow it. */
export function inServerWords(text: string): string {
  const canBeFollowed = (advice: string): boolean => (advice.match(FIELD) ?? []).every(toServerField);
  return text
    .replace("neither spec.volumes nor", "none of")
    .split("; ")
    .filter((part, index) => index === 0 || canBeFollowed(part))
    .join("; ")
    .replace(FIELD, (field) => toServerField(field) ?? field);
}
