// Flattens what a submission left on the API server into paths and values, so that two submissions can be compared.
import { parseProperties } from "../../src/spark/conf/properties.ts";

const SERVERS_OWN = ["uid", "resourceVersion", "creationTimestamp", "generation", "managedFields", "namespace"];

function flatten(value, path, into) {
  if (typeof value !== "object" || value === null) return into.set(path, String(value));
  // Lists of named things are compared by name: their order means nothing.
  const isNamed = Array.isArray(value) && value.every((item) => item?.name);
  const entries = isNamed
    ? value.map(({ name, ...item }) => [name.replace(/^kube-api-access-.*/, "kube-api-access"), item])
    : Object.entries(value);
  for (const [key, child] of entries) flatten(child, `${path}/${key}`, into);
  if (entries.length === 0) into.set(path, "{}");
  return into;
}

function withoutServersOwn({ metadata, spec }) {
  const kept = Object.entries(metadata).filter(([key]) => !SERVERS_OWN.includes(key) && key !== "ownerReferences");
  return { ...Object.fromEntries(kept), owner: metadata.ownerReferences?.[0].kind ?? "none", spec };
}

export async function snapshot(space) {
  const [[pod], [service], claims, configMaps, [policy]] = await Promise.all(
    ["pods", "services", "persistentvolumeclaims", "configmaps", "networkpolicies"].map((plural) => space.list(plural)),
  );
  const configMap = configMaps.find(({ data }) => data?.["spark.properties"]);
  const lines = parseProperties(configMap.data["spark.properties"], "spark.properties");
  const objects = {
    pod: withoutServersOwn(pod),
    service: withoutServersOwn(service),
    ...(claims.length > 0 && { claim: withoutServersOwn(claims[0]) }),
    ...(policy && { policy: withoutServersOwn(policy) }),
    properties: Object.fromEntries(lines.map(({ key, value }) => [key, value])),
    containerOrder: pod.spec.containers.map(({ name }) => name).join(),
  };
  // What is random in one submission is random in the other; these placeholders keep the references between them.
  const text = JSON.stringify(objects)
    .replaceAll(pod.metadata.labels["spark-app-selector"], "<id>")
    .replaceAll(configMap.metadata.name, "<configMap>")
    .replaceAll(service.metadata.name, "<service>")
    .replaceAll(space.name, "<namespace>")
    .replace(/[\w-]+-[0-9a-f]{16}-driver-pvc/g, "<prefix>-driver-pvc")
    .replace(/[\w-]+-[0-9a-f]{16}-policy/, "<prefix>-policy")
    .replace(/\/var\/data\/spark-[0-9a-f-]{36}/g, "/var/data/spark-<uuid>")
    .replace(/("spark\.app\.submitTime":)"\d{13}"/, '$1"<time>"');
  return flatten(JSON.parse(text), "", new Map());
}

/** One line for each difference, as "path: Spark's value => ours", with ∅ for an absent one. */
export function differences(theirs, ours) {
  return [...new Set([...theirs.keys(), ...ours.keys()])]
    .filter((path) => theirs.get(path) !== ours.get(path))
    .map((path) => `${path.slice(1)}: ${theirs.get(path) ?? "∅"} => ${ours.get(path) ?? "∅"}`);
}
