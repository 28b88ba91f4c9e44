// In client mode spark-submit makes no driver's pod, and so never reads the settings for one. Here they do count, so
// one that would be refused is left out: the command line ran before, and it goes on running.
import { catchRefusal, type Problem } from "../input/problem.ts";
import { isSameJson } from "../text/json.ts";
import type { Launch } from "./draft.ts";
import { probe } from "./submitter.ts";

const OF_A_POD =
  /^spark\.kubernetes\.(driver|executor)\.(volumes\.[^.]*\.?[^.]*|podTemplate|(label|annotation|secrets|secretKeyRef|node\.selector|service)\..*|(request|limit)\.cores$)/s;
const OF_THE_DRIVER =
  /^spark\.(kubernetes\.(driverEnv\..*|kerberos\.(tokenSecret|krb5)\.|hadoop\.configMapName$)|driver\.(memoryOverhead(Factor)?|minMemoryOverhead)$)/s;

/** Whoever has put a secret where it cannot be kept must hear of it, and not in passing. */
const GUARDS_A_SECRET = /\b(holds? a secret|seems to hold|would stay text)\b/;

/** Each costs a new plan. */
const MAX_GROUPS = 30;

/** How the keys begin that stand or fall with this one, if spark-submit would not read it. */
function groupOf({ isClient, master }: Launch, key: string): string | undefined {
  const [ofPod, role] = OF_A_POD.exec(key) ?? [];
  if (role === "executor") return master.kind === "kubernetes" ? undefined : ofPod;
  const isUnread = isClient || (master.kind !== "kubernetes" && key.startsWith("spark.kubernetes."));
  return isUnread ? (ofPod ?? OF_THE_DRIVER.exec(key)?.[0]) : undefined;
}

export interface Omission {
  group: string;
  why: string;
}

/** By group, the origins of its properties. */
export function findUnread(launch: Launch): Map<string, string[]> {
  const { conf, submitter } = launch;
  const groups = new Map<string, string[]>();
  // A template that is here says too much of the pod to be dropped for one fault in it.
  const isHere = (group: string): boolean =>
    group.endsWith("podTemplate") &&
    probe(submitter, (conf.get(`${group}File`) ?? "").replace(/^(file|local):(\/\/)?/, "")) !== undefined;
  for (const [key, { origin }] of conf.settings()) {
    const group = groupOf(launch, key);
    if (group !== undefined && !isHere(group)) groups.set(group, [...(groups.get(group) ?? []), origin]);
  }
  return groups;
}

export function leaveOut(launch: Launch, omissions: Omission[]): void {
  const { conf, notes } = launch;
  for (const [key] of conf.settings())
    if (omissions.some(({ group }) => group === groupOf(launch, key))) conf.delete(key);
  for (const { group, why } of omissions) {
    const name = /\.volumes\.|podTemplate$|\.$/.test(group)
      ? `${group}${group.includes(".volumes.") ? "." : ""}*`
      : group;
    notes.push(`${name} is left out, as spark-submit does not read it in this mode, and it cannot be used: ${why}`);
  }
}

/** `tryWithout` throws what the command line is refused for without those settings. */
export function findOmissions(groups: Map<string, string[]>, tryWithout: (omissions: Omission[]) => void): Omission[] {
  const omissions: Omission[] = [];
  const refusalWithout = (more: Omission[] = []): Problem | undefined =>
    catchRefusal(() => tryWithout([...omissions, ...more])).problems?.[0];
  const left = new Set(groups.keys());
  while (left.size > 0 && omissions.length < MAX_GROUPS) {
    const refusal = refusalWithout();
    if (refusal === undefined || GUARDS_A_SECRET.test(refusal.message)) break;
    const { path, message: why } = refusal;
    // A clash of two settings is refused under the name of neither, and the later one goes.
    const cures = (group: string): boolean => !isSameJson(refusalWithout([{ group, why }]), refusal);
    const group =
      [...left].find((each) => groups.get(each)?.includes(path)) ?? [...left].slice(-MAX_GROUPS).findLast(cures);
    if (group === undefined) break;
    omissions.push({ group, why });
    left.delete(group);
  }
  return omissions;
}
