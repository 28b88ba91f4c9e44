// Checks one manifest as the API server and the operator would, and finds as many of its problems at once as it can.
import * as z from "zod";
import { GROUP, LABEL, nameRule } from "../../api/names.ts";
import { text, textMap } from "../../api/pod-schema.ts";
import { type Fault, findFaults, toProblem } from "../../input/faults.ts";
import { parseSpec, parseWith } from "../../input/parse.ts";
import { type Explained, findPastedValues, withCause } from "../../input/pasted-values.ts";
import { catchRefusal, keysOf, type Parsed, type Problem } from "../../input/problem.ts";
import { type PropertiesFile, readReferencedFile, referencedFiles } from "../../spark/conf/properties-files.ts";
import type { SubmitRequest } from "../../spark/model/job.ts";
import { DNS_SUBDOMAIN, DNS_SUBDOMAIN_RULE } from "../../spark/model/names.ts";
import type { Submission } from "../../spark/objects/objects.ts";
import { buildSubmission, NO_ID, TRIAL } from "../../spark/submission.ts";
import { withMeantField } from "../../spark/checks/meant-fields.ts";
import { type Fields, isMap, textOf, valueAt } from "../../text/json.ts";
import { type Kind, KINDS, type Unwrapped } from "./kinds.ts";

const configMapSchema = z.object({
  kind: z.literal("ConfigMap"),
  metadata: z.object({ name: text, namespace: text.optional() }),
  data: textMap.optional(),
  binaryData: textMap.optional(),
});

export type ConfigMap = z.infer<typeof configMapSchema>;

export interface Surroundings {
  /** For a manifest that names none. */
  namespace: string;
  defaults: PropertiesFile[];
  findConfigMap(name: string, namespace: string): ConfigMap | undefined;
  isForCommand?: boolean;
  platform?: SubmitRequest["platform"];
}

interface Built {
  request: SubmitRequest;
  submission: Submission;
}

export interface CheckedManifest {
  errors: Explained[];
  warnings: Explained[];
  /** Only without errors. */
  built?: Built & Pick<Unwrapped, "inOwnWords" | "own">;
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
  return parsed.ok && kind ? { ok: true, value: kind } : { ok: false, problems: parsed.ok ? [] : parsed.problems };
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

function build(
  { metadata, spec: given }: NonNullable<Unwrapped["application"]>,
  surroundings: Surroundings,
  warnings: Problem[],
): Parsed<Built> {
  const spec = parseSpec(given);
  if (!spec.ok) return { ok: false, problems: spec.problems.map((problem) => withMeantField(problem, given)) };
  const references = referencedFiles(spec.value);
  const files = references.flatMap((reference) => {
    const found = surroundings.findConfigMap(reference.configMap, metadata.namespace);
    if (found) return [readReferencedFile(reference, found)];
    const message = `ConfigMap ${reference.configMap} is not in the input, so its properties are not shown or checked`;
    warnings.push({ path: reference.path, message });
    return [];
  });
  const hasUnreadFiles = files.length < references.length || surroundings.isForCommand;
  const { defaults, platform } = surroundings;
  // What a command line starts is no run of the schedule.
  const { [LABEL.scheduleName]: _, ...labels } = metadata.labels ?? {};
  const app = surroundings.isForCommand ? { ...metadata, labels } : metadata;
  const request = { ...TRIAL, app, spec: spec.value, files: [...defaults, ...files], hasUnreadFiles, platform };
  const submission = buildSubmission(request);
  if (!submission.ok) return submission;
  if (!surroundings.isForCommand) warnings.push(...submission.value.warnings);
  return { ok: true, value: { request, submission: submission.value } };
}

function toFinding(fault: Fault, { shortName }: Kind): { problem: Problem; isError: boolean } {
  const { path, kind, kubernetesType, hint } = fault;
  const keys = keysOf(path);
  if (kind === "wrongType") return { problem: toProblem(fault), isError: true };
  // Beside the spec, people keep anchors, which Helm and Argo CD drop without harm.
  if (keys[0] !== "spec" || keys.length === 1)
    return { problem: toProblem(fault, "; kubectl apply refuses it"), isError: hint !== undefined };
  // Dropped, a misspelt loadBalancerSourceRanges would open the server to all.
  if (path.startsWith("spec.server.service.spec"))
    return { problem: toProblem(fault, ", so the server would get no Service"), isError: true };
  if (kubernetesType) return { problem: toProblem(fault), isError: false };
  const parent = [shortName, ...keys.slice(0, -1).filter((key) => typeof key === "string")].join(".");
  return { problem: toProblem(fault, `; see the list with: kubectl explain ${parent}`), isError: true };
}

function withoutReported<T extends Problem>(problems: T[], reported: Problem[]): T[] {
  return problems.filter(({ path }) => !reported.some((other) => other.path === path));
}

/** Adds what the fields alone tell, where nothing has been said of them yet. */
function complete(manifest: Fields, kind: Kind, found: { errors: Problem[]; warnings: Problem[] }): CheckedManifest {
  const faults = withoutReported(findFaults(manifest, kind.shape, ""), [...found.errors, ...found.warnings]);
  const checked = faults.map((fault) => toFinding(fault, kind));
  const explain = (known: Problem[], isError: boolean): Explained[] =>
    [...known, ...checked.filter((each) => each.isError === isError).map(({ problem }) => problem)].map((problem) =>
      withCause(problem, manifest),
    );
  const [errors, warnings] = [explain(found.errors, true), explain(found.warnings, false)];
  return { errors, warnings: [...warnings, ...withoutReported(findPastedValues(manifest), [...errors, ...warnings])] };
}

function refuse(manifest: Fields, problems: Problem[]): CheckedManifest {
  return { errors: problems.map((problem) => withCause(problem, manifest)), warnings: [] };
}

export function checkManifest(manifest: Fields, surroundings: Surroundings): CheckedManifest {
  const kind = findKind(manifest);
  if (!kind.ok) return refuse(manifest, kind.problems);
  const [metadata, metadataProblems] = readMetadata(manifest["metadata"], kind.value, surroundings.namespace);
  const { problems, application, own, inOwnWords } = kind.value.unwrap(metadata, manifest["spec"]);
  const warnings: Problem[] = [];
  const built = application && catchRefusal(() => build(application, surroundings, warnings));
  const result = complete(manifest, kind.value, {
    errors: [...metadataProblems, ...problems, ...(built?.ok === false ? built.problems.map(inOwnWords) : [])],
    warnings: warnings.map(inOwnWords),
  });
  return built?.ok && result.errors.length === 0 ? { ...result, built: { ...built.value, own, inOwnWords } } : result;
}

/** A patch is only a part of an application, so only the names of its fields, and Kubernetes' types, are checked. */
export function checkPatch(manifest: Fields): CheckedManifest {
  const kind = findKind(manifest);
  if (!kind.ok) return refuse(manifest, kind.problems);
  const { errors, warnings } = complete(manifest, kind.value, { errors: [], warnings: [] });
  const isNoDirective = ({ path }: Problem): boolean => !path.includes('["$');
  return { errors: errors.filter(isNoDirective), warnings: warnings.filter(isNoDirective) };
}
