// Checks one manifest as the API server and the operator would, and finds as many of its problems at once as it can.
import * as z from "zod";
import { GROUP, LABEL, nameRule } from "../../api/names.ts";
import { text, textMap } from "../../api/pod-schema.ts";
import { type Fault, findFaults, toProblem } from "../../input/faults.ts";
import { parseSpec, parseWith } from "../../input/parse.ts";
import { type Explained, findPastedValues, withCause } from "../../input/pasted-values.ts";
import {
  asError,
  asWarning,
  catchRefusal,
  errorsOf,
  type Finding,
  keysOf,
  type Parsed,
  type Problem,
} from "../../input/problem.ts";
import { type Defaults, NO_ID, resolveJob } from "../../job/resolve.ts";
import {
  type FileReference,
  type PropertiesFile,
  readReferencedFile,
  referencedFiles,
} from "../../spark/conf/properties-files.ts";
import type { SubmitRequest } from "../../spark/model/job.ts";
import { DNS_SUBDOMAIN, DNS_SUBDOMAIN_RULE } from "../../spark/model/names.ts";
import type { Submission } from "../../spark/objects/objects.ts";
import { type Fields, isMap, textOf, valueAt } from "../../text/json.ts";
import { type Kind, KINDS, type Unwrapped } from "./kinds.ts";

const configMapSchema = z.object({
  kind: z.literal("ConfigMap"),
  metadata: z.object({ name: text, namespace: text.optional() }),
  data: textMap.optional(),
  binaryData: textMap.optional(),
});

export type ConfigMap = z.infer<typeof configMapSchema>;

export interface Surroundings extends Defaults {
  /** For a manifest that names none. */
  namespace: string;
  findConfigMap(name: string, namespace: string): ConfigMap | undefined;
  isForCommand?: boolean;
}

export interface CheckedManifest {
  findings: (Finding & Explained)[];
  /** Only without errors. */
  built?: { submission: Submission } & Pick<Unwrapped, "inOwnWords" | "own">;
}

const kindSchema = z.object({ kind: z.enum(KINDS.map(({ kind }) => kind)) });

const metadataSchema = z.object({
  name: text.regex(DNS_SUBDOMAIN, DNS_SUBDOMAIN_RULE),
  namespace: text.optional(),
  labels: textMap.optional(),
});

export function asConfigMap(manifest: Fields): ConfigMap | undefined {
  return configMapSchema.safeParse(manifest).data;
}

export function mayUse({ metadata }: ConfigMap, name: string, namespace: string): boolean {
  return metadata.name === name && (metadata.namespace ?? namespace) === namespace;
}

/** Also with a misspelt kind or group, which would otherwise be passed over. */
export function isOurs({ apiVersion, kind }: Fields): boolean {
  return KINDS.some((each) => each.kind === kind) || (textOf(apiVersion)?.includes(`${GROUP}/`) ?? false);
}

function findKind(manifest: Fields): Parsed<Kind> {
  const kind = KINDS.find((each) => each.kind === manifest["kind"]);
  const parsed = parseWith<unknown>(
    kind ? z.object({ apiVersion: z.literal(kind.apiVersion) }) : kindSchema,
    manifest,
    "",
  );
  return parsed.ok && kind ? { ok: true, value: kind } : { ok: false, problems: parsed.problems ?? [] };
}

/** With a stand-in for metadata that is refused, so that the spec is checked all the same. */
function readMetadata(given: unknown, kind: Kind, fallbackNamespace: string): [SubmitRequest["app"], Problem[]] {
  // The API server would complete a generateName; any ending does for showing the objects.
  const prefix = textOf(valueAt(given, "generateName"));
  const named = isMap(given) && prefix !== undefined ? { name: `${prefix.slice(0, 58)}xxxxx`, ...given } : given;
  const parsed = parseWith(metadataSchema, named, "metadata");
  const common = { namespace: textOf(valueAt(given, "namespace")) ?? fallbackNamespace, uid: NO_ID };
  if (parsed.ok && parsed.value.name.length <= kind.maxNameLength) return [{ ...parsed.value, ...common }, []];
  const problems = parsed.ok ? [{ path: "metadata.name", message: nameRule(kind.maxNameLength) }] : parsed.problems;
  return [{ name: "unnamed", ...common }, problems];
}

function resolve(
  { metadata, spec }: NonNullable<Unwrapped["application"]>,
  surroundings: Surroundings,
): { findings: Finding[]; submission?: Submission } {
  const parsed = parseSpec(spec);
  const unread: Finding[] = [];
  const read = (reference: FileReference): PropertiesFile[] => {
    const found = surroundings.findConfigMap(reference.configMap, metadata.namespace);
    if (found) return [readReferencedFile(reference, found)];
    const message = `ConfigMap ${reference.configMap} is not in the input, so its properties are not shown or checked`;
    unread.push({ level: "warning", path: reference.path, message });
    return [];
  };
  const files = catchRefusal(() => (parsed.ok ? referencedFiles(parsed.value).flatMap(read) : []));
  if (!files.ok) return { findings: [...unread, ...files.problems.map(asError)] };
  const { isForCommand = false } = surroundings;
  // What a command line starts is no run of the schedule.
  const { [LABEL.scheduleName]: _, ...labels } = metadata.labels ?? {};
  const job = resolveJob(
    { metadata: isForCommand ? { ...metadata, labels } : metadata, spec },
    { ...surroundings, files: files.value, isIncomplete: isForCommand || unread.length > 0 },
  );
  const findings = [...unread, ...(isForCommand ? errorsOf(job) : job.findings)];
  return { findings, submission: job.ok ? job.submission : undefined };
}

function toFinding(fault: Fault, { shortName }: Kind): Finding {
  const { path, kind, kubernetesType, hint } = fault;
  const keys = keysOf(path);
  if (kind === "wrongType") return asError(toProblem(fault));
  // Beside the spec, people keep anchors, which Helm and Argo CD drop without harm.
  if (keys[0] !== "spec" || keys.length === 1)
    return (hint === undefined ? asWarning : asError)(toProblem(fault, "; kubectl apply refuses it"));
  // Dropped, a misspelt loadBalancerSourceRanges would open the server to all.
  if (path.startsWith("spec.server.service.spec"))
    return asError(toProblem(fault, ", so the server would get no Service"));
  if (kubernetesType) return asWarning(toProblem(fault));
  const parent = [shortName, ...keys.slice(0, -1).filter((key) => typeof key === "string")].join(".");
  return asError(toProblem(fault, `; see the list with: kubectl explain ${parent}`));
}

function withoutReported<T extends Problem>(problems: T[], reported: Problem[]): T[] {
  return problems.filter(({ path }) => !reported.some((other) => other.path === path));
}

/** Adds what the fields alone tell, where nothing has been said of them yet. */
function complete(manifest: Fields, kind: Kind, known: Finding[]): CheckedManifest["findings"] {
  const faults = withoutReported(findFaults(manifest, kind.shape, ""), known).map((fault) => toFinding(fault, kind));
  const findings = [...known, ...faults].map((finding) => ({ ...finding, ...withCause(finding, manifest) }));
  return [...findings, ...withoutReported(findPastedValues(manifest), findings).map(asWarning)];
}

function refuse(manifest: Fields, problems: Problem[]): CheckedManifest {
  return { findings: problems.map((problem) => asError(withCause(problem, manifest))) };
}

export function checkManifest(manifest: Fields, surroundings: Surroundings): CheckedManifest {
  const kind = findKind(manifest);
  if (!kind.ok) return refuse(manifest, kind.problems);
  const [metadata, metadataProblems] = readMetadata(manifest["metadata"], kind.value, surroundings.namespace);
  const { problems, application, own, inOwnWords } = kind.value.unwrap(metadata, manifest["spec"]);
  const { findings: ofJob = [], submission } = application ? resolve(application, surroundings) : {};
  const findings = complete(manifest, kind.value, [
    ...[...metadataProblems, ...problems].map(asError),
    ...ofJob.map((finding) => ({ ...finding, ...inOwnWords(finding) })),
  ]);
  const isSound = submission && errorsOf({ findings }).length === 0;
  return { findings, built: isSound ? { submission, own, inOwnWords } : undefined };
}

/** A patch is only a part of an application, so only the names of its fields, and Kubernetes' types, are checked. */
export function checkPatch(manifest: Fields): CheckedManifest {
  const kind = findKind(manifest);
  if (!kind.ok) return refuse(manifest, kind.problems);
  return { findings: complete(manifest, kind.value, []).filter(({ path }) => !path.includes('["$')) };
}
