// Which field of the spec to change for a pod that has not started, by Kubernetes' words on it.
import type { Role } from "../api/names.ts";
import { pathTo } from "../input/problem.ts";
import { type Reason, remedyOf } from "./reasons.ts";
import { fill } from "./rules/placeholders.ts";

export interface Wait {
  reason: Reason;
  words: string;
  pod: string;
  role: Role;
  /** Without it, a remedy lists the fields that may be meant. */
  spec?: unknown;
}

const STARTS_THEN = "The job starts when it appears.";
const MAX_FIELDS_SHOWN = 3;

/** The scheduler gives a cause for each group of nodes, and ending any one of them may do. */
const MISFITS: [RegExp, string][] = [
  [/Insufficient cpu/, "lower spec.{role}.coreRequest, which is its cores unless set"],
  [/Insufficient memory/, "lower spec.{role}.memory or spec.{role}.memoryOverhead"],
  [/Insufficient \S+\/gpu/, "lower spec.{role}.gpu.quantity"],
  [/node affinity\/selector/, "relax spec.{role}.nodeSelector, spec.nodeSelector or spec.{role}.affinity"],
  [/pod (anti-)?affinity rules/, "relax spec.{role}.affinity"],
  [/untolerated taint/, "add that taint to spec.{role}.tolerations"],
];

/** For each kind of thing that a pod refers to: its name in Kubernetes' words, and the paths at which a spec names one. */
const REFERENCES: Partial<Record<Reason, { name: RegExp; path: RegExp; candidates: string }>> = {
  MissingSecret: {
    name: /secret "([^"]+)"|in Secret \S+\/(\S+)/,
    path: /secret/i,
    candidates:
      "its name in spec.{role}.envSecretKeyRefs, spec.{role}.env, spec.{role}.envFrom, spec.{role}.secrets, spec.sparkConfFrom or spec.volumes",
  },
  MissingConfigMap: {
    name: /configmap "([^"]+)"|in ConfigMap \S+\/(\S+)/,
    path: /configmap/i,
    candidates:
      "its name in spec.{role}.env, spec.{role}.envFrom, spec.{role}.configMaps, spec.hadoopConfigMap or spec.volumes",
  },
  MissingClaim: { name: /persistentvolumeclaim "([^"]+)"/, path: /claimName/, candidates: "claimName in spec.volumes" },
  ImagePullFailed: {
    name: /image (?:name |tag )?"([^"]+)"/,
    path: /image("])?$/,
    candidates: "spec.image, spec.{role}.image or the container's own image",
  },
};

function pathsOf(wanted: string, value: unknown, path: string): string[] {
  // A runtime puts the default registry before an image's name.
  if (typeof value === "string") return `/${wanted}`.endsWith(`/${value}`) ? [path] : [];
  if (typeof value !== "object" || value === null) return [];
  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return entries.flatMap(([key, child]) => pathsOf(wanted, child, pathTo(path, key)));
}

function fieldsNaming({ reason, words, role, spec }: Wait): string | undefined {
  const reference = REFERENCES[reason];
  if (reference === undefined) return undefined;
  const name = reference.name.exec(words)?.slice(1).find(Boolean);
  const ofOtherRole = role === "driver" ? /^spec\.executor\b|\.executor\./ : /^spec\.driver\b|\.driver\./;
  const fields = (name ? pathsOf(name, spec, "spec") : []).filter(
    (path) => reference.path.test(path) && !ofOtherRole.test(path),
  );
  return fields.slice(0, MAX_FIELDS_SHOWN).join(" and ") || fill(reference.candidates, { role });
}

function makeFit({ words, role }: Wait): string | undefined {
  const ways = MISFITS.flatMap(([pattern, way]) => (pattern.test(words) ? fill(way, { role }) : []));
  return ways.length > 0
    ? `${ways.join("; ")}; or add nodes.`.replace(/^./, (first) => first.toUpperCase())
    : undefined;
}

function specificRemedy(wait: Wait): string | undefined {
  const { reason, words, pod } = wait;
  const fields = fieldsNaming(wait);
  // As under an OpenShift constraint that assigns no user.
  if (words.includes("image has non-numeric user"))
    return "Set spec.driver.podSecurityContext.runAsUser and spec.executor.podSecurityContext.runAsUser to the image's user, which is 185 in an official one.";
  if (reason === "Unschedulable") return makeFit(wait);
  if (reason === "ImagePullFailed")
    return words.includes("pull policy of Never")
      ? `Load the image onto the nodes, correct ${fields}, or set spec.imagePullPolicy to IfNotPresent.`
      : `Check the name and tag in ${fields}, and spec.imagePullSecrets if the registry is private.`;
  if (fields && words.includes("not found"))
    return `Create it in the application's namespace, or correct ${fields}. ${STARTS_THEN}`;
  if (fields && /\bkey\b/.test(words)) return `Add that key, or correct the key beside ${fields}. ${STARTS_THEN}`;
  const volume = /failed for volume "([^"]+)"/.exec(words)?.[1];
  return volume && `Check the volume ${volume} in spec.volumes, and see the pod's events: kubectl describe pod ${pod}.`;
}

export function remedyForWait(wait: Wait): string {
  return specificRemedy(wait) ?? remedyOf(wait.reason, { role: wait.role, pod: wait.pod });
}
