// The ConfigMaps, Secrets and claims that a pod or one of our specs names, wherever it does.
import { fieldsOf, textOf } from "../../text/json.ts";

type Key = string | number;

export interface Reference {
  kind: "ConfigMap" | "Secret" | "claim";
  name: string;
  /** The keys that it must have. */
  keys: string[];
  /** A pod starts without it. */
  isOptional: boolean;
  /** Of the name. */
  place: Key[];
}

const KINDS: [field: RegExp, kind: Reference["kind"]][] = [
  [/^(configMap(s|Ref|KeyRef)?|(spark|hadoop|krb5)ConfigMap)$/, "ConfigMap"],
  [/^(secret(s|Ref|KeyRef)?|keytabSecret|imagePullSecrets)$/, "Secret"],
  [/^persistentVolumeClaim$/, "claim"],
];
const FREE_TEXT = /^(labels|annotations|envVars|nodeSelector|matchLabels|volumeAttributes|(spark|hadoop)Conf)$/;
const MAX_DEPTH = 20;

function toReference(kind: Reference["kind"], value: unknown, place: Key[]): Reference[] {
  const fields = fieldsOf(value);
  const field = ["name", "secretName", "claimName"].find((each) => textOf(fields[each]));
  const name = textOf(field ? fields[field] : value);
  if (!name) return [];
  const keys = [fields, fields["items"]].flat().flatMap((each) => textOf(fieldsOf(each)["key"]) ?? []);
  const isOptional = fields["optional"] === true || place.includes("imagePullSecrets");
  return [{ kind, name, keys, isOptional, place: field ? [...place, field] : place }];
}

export function referencesIn(value: unknown, place: Key[] = []): Reference[] {
  const field = String(place.findLast((key) => typeof key === "string"));
  if (FREE_TEXT.test(field) || place.length > MAX_DEPTH) return [];
  if (Array.isArray(value)) return value.flatMap((item, index) => referencesIn(item, [...place, index]));
  const kind = place.at(-2) === "envSecretKeyRefs" ? "Secret" : KINDS.find(([pattern]) => pattern.test(field))?.[1];
  if (kind) return toReference(kind, value, place);
  return Object.entries(fieldsOf(value)).flatMap(([key, child]) => referencesIn(child, [...place, key]));
}
