// A hash of all that an attempt creates. Status keeps it as `podsHash`, and only ever takes a match to spare a restart.
import { LABEL } from "../api/names.ts";
import { K8S } from "../spark/conf/conf.ts";
import { DYNAMIC } from "../spark/conf/fields.ts";
import type { Submission } from "../spark/objects/objects.ts";
import { PROPERTIES_KEY, TEMPLATE_KEY } from "../spark/pod/config-and-secrets.ts";
import { isMap } from "../text/json.ts";
import { hashJson } from "./spec-hash.ts";

/** Spark does the same without them. */
const SPARKS_DEFAULTS = new Set([
  `${DYNAMIC}.enabled=false`,
  `${K8S}.container.image.pullPolicy=IfNotPresent`,
  `${K8S}.executor.deleteOnTermination=true`,
]);
/** Kubernetes does the same without them, if they are empty. That is not so for every object, such as a selector. */
const SAME_WHEN_EMPTY = new Set(["affinity", "dnsConfig", "lifecycle", "securityContext"]);

export function restartHashOf({ pod, executorTemplate, prerequisites, job }: Submission): string {
  const properties = job.conf.under("").map((property) => property.join("="));
  // A server also reads its image's defaults, which even Spark's own values outrank.
  const isServer = job.app.labels?.[LABEL.connectName] !== undefined;
  const stated = properties.filter((property) => isServer || !SPARKS_DEFAULTS.has(property)).sort();
  // Both are hashed as data instead, in which order does not count.
  const isText = (name: string): boolean => name === PROPERTIES_KEY || name === TEMPLATE_KEY;
  const isEmpty = (name: string, value: unknown): boolean =>
    SAME_WHEN_EMPTY.has(name) && isMap(value) && Object.keys(value).length === 0;
  return hashJson(
    [pod, executorTemplate, prerequisites, stated],
    (name, value) => isText(name) || isEmpty(name, value),
  );
}
