// A server's problems are found in its application, and must be told in the fields that a SparkConnect has.
import { inConnectWords } from "../../diagnosis/words/server.ts";

const FIELD = /(?<![\w.-])spec(?:\.\w+|\[\d+\])+/g;
const IN_TEMPLATE = /^spec\.(driver|executor)\.template\b/;
const FROM_TEMPLATE =
  /^(spec\.(?:driver|executor))\.(image|serviceAccount|volumeMounts|lifecycle|terminationGracePeriodSeconds)(\[\d+\])?$/;

/** Unlike advice, a problem keeps the exact place in a template. */
function placeInServer(field: string): string | undefined {
  const place = field.replace(FROM_TEMPLATE, "$1.template");
  return IN_TEMPLATE.test(place) ? place.replace(/^spec\.driver/, "spec.server") : inConnectWords(field) || undefined;
}

/** Advice follows a semicolon, and is left out where a SparkConnect has no way to follow it. */
export function inServerWords(text: string): string {
  const canBeFollowed = (advice: string): boolean => (advice.match(FIELD) ?? []).every(placeInServer);
  return text
    .replace("neither spec.volumes nor", "none of")
    .split("; ")
    .filter((part, index) => index === 0 || canBeFollowed(part))
    .join("; ")
    .replace(FIELD, (field) => placeInServer(field) ?? field);
}
