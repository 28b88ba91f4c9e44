import * as z from "zod";
import { connectSpecSchema } from "../api/connect-schema.ts";
import { API_VERSION, KIND } from "../api/names.ts";
import { text, textMap } from "../api/pod-schema.ts";
import { CONNECT, SCHEDULE } from "../api/resources.ts";
import { inServerWords, serverApplication } from "../connect/decide/objects.ts";
import { findUnknownFields, readManifests, writeManifest } from "../input/manifests.ts";
import { parseSpec, parseWith } from "../input/parse.ts";
import { catchRefusal, describeProblem, type Parsed, type Problem, Refusal } from "../input/problem.ts";
import { type PropertiesFile, readReferencedFile, referencedFiles } from "../spark/conf/properties-files.ts";
import type { SubmitRequest } from "../spark/model/job.ts";
import { DNS_SUBDOMAIN, DNS_SUBDOMAIN_RULE } from "../spark/model/names.ts";
import type { Submission } from "../spark/objects/objects.ts";
import { buildSubmission, NO_ID, TRIAL } from "../spark/submission.ts";
import { quoteForShell, toCommand } from "../submit/to-command.ts";
import { type Fields, isMap, valueAt } from "../text/json.ts";
import { describeOptions, masker } from "./describe-options.ts";
import { nameOf, readDefaultProperties, readInput } from "./input.ts";

export interface RenderFlags {
  verbose?: boolean;
  command?: boolean;
  namespace: string;
  defaultProperties?: string;
}

const objectSchema = z.object({
  apiVersion: z.literal(API_VERSION),
  metadata: z.object({
    name: text.regex(DNS_SUBDOMAIN, DNS_SUBDOMAIN_RULE),
    namespace: text.optional(),
    labels: textMap.optional(),
  }),
});

const UNSTORED = { namespace: "", uid: NO_ID, resourceVersion: "", generation: 1, creationTimestamp: "" };

const connectSchema = objectSchema.extend({
  apiVersion: z.literal(CONNECT.apiVersion),
  spec: connectSpecSchema,
});

/** By kind: puts an application's field paths as that kind has them. */
const OWN_WORDS = new Map<unknown, (line: string) => string>([
  [KIND, (line) => line],
  [SCHEDULE.kind, (line) => line.replace(/^spec\b/, "spec.template")],
  [CONNECT.kind, inServerWords],
]);

const configMapSchema = z.object({
  kind: z.literal("ConfigMap"),
  metadata: z.object({ name: text, namespace: text.optional() }),
  data: textMap.optional(),
  binaryData: textMap.optional(),
});

interface Surroundings {
  flags: RenderFlags;
  defaults: PropertiesFile[];
  configMaps: z.infer<typeof configMapSchema>[];
}

/** The API server would complete a generateName; any ending does for showing the objects. */
function withName(manifest: Fields): Fields {
  const { metadata } = manifest;
  if (!isMap(metadata) || typeof metadata["generateName"] !== "string") return manifest;
  return { ...manifest, metadata: { name: `${metadata["generateName"].slice(0, 58)}xxxxx`, ...metadata } };
}

/** The SparkApplication that the operator would make of it. */
function fromConnect(manifest: Fields): Parsed<Fields> {
  const connect = parseWith(connectSchema, withName(manifest), "");
  if (!connect.ok) return connect;
  const { metadata, spec } = connect.value;
  const problems = findUnknownFields(manifest["spec"], spec, "spec", "sparkconn");
  if (problems.length > 0) return { ok: false, problems };
  const app = serverApplication({ metadata: { ...UNSTORED, ...metadata }, spec }, spec);
  const sent = {
    apiVersion: API_VERSION,
    metadata: { ...app.metadata, namespace: metadata.namespace },
    spec: app.spec,
  };
  return { ok: true, value: JSON.parse(JSON.stringify(sent)) };
}

function toRequest(
  manifest: Fields,
  { flags, defaults, configMaps }: Surroundings,
  warnings: Problem[],
): Parsed<SubmitRequest> {
  const given = valueAt(
    manifest,
    manifest["kind"] === SCHEDULE.kind && isMap(manifest["spec"]) ? "spec.template" : "spec",
  );
  const [object, spec] = [parseWith(objectSchema, withName(manifest), ""), parseSpec(given)];
  const problems = [
    ...(object.ok ? [] : object.problems),
    ...(spec.ok ? findUnknownFields(given, spec.value, "spec") : spec.problems),
  ];
  if (!object.ok || !spec.ok || problems.length > 0) return { ok: false, problems };

  const app = { ...object.value.metadata, namespace: object.value.metadata.namespace ?? flags.namespace, uid: NO_ID };
  const references = referencedFiles(spec.value);
  const files = references.flatMap((reference) => {
    const found = configMaps.find(
      ({ metadata: { name, namespace = app.namespace } }) =>
        name === reference.configMap && namespace === app.namespace,
    );
    if (found) return [readReferencedFile(reference, found)];
    warnings.push({
      path: reference.path,
      message: `ConfigMap ${reference.configMap} is not in the input, so its properties are not shown`,
    });
    return [];
  });
  // A command line may leave the image to the operator's defaults.
  const hasUnreadFiles = files.length < references.length || flags.command;
  return { ok: true, value: { ...TRIAL, app, spec: spec.value, files: [...defaults, ...files], hasUnreadFiles } };
}

function print(request: SubmitRequest, submission: Submission, isVerbose: boolean): string {
  // Verbose output is for reading and for pasting into tickets, so it hides secrets everywhere.
  const mask = isVerbose ? masker(submission.options, request.spec) : undefined;
  const replacer = (_: unknown, value: unknown): unknown => (mask && typeof value === "string" ? mask(value) : value);
  const documents = [...submission.prerequisites, submission.pod].map(
    (manifest) => `---\n${writeManifest(manifest, replacer)}`,
  );
  return (mask ? describeOptions(request, submission.options, mask) : "") + documents.join("");
}

function printCommand(request: SubmitRequest, warnings: Problem[]): string {
  const lines = toCommand(request, warnings).map((words) => words.map(quoteForShell).join(" "));
  return `${["firesteel submit", ...lines].join(" \\\n  ")}\n`;
}

function renderOne(manifest: Fields, surroundings: Surroundings, warnings: Problem[]): Parsed<string> {
  const app = manifest["kind"] === CONNECT.kind ? fromConnect(manifest) : undefined;
  if (app?.ok === false) return app;
  const request = toRequest(app?.value ?? manifest, surroundings, warnings);
  if (!request.ok) return request;
  const submission = buildSubmission(request.value);
  if (!submission.ok) return submission;
  if (surroundings.flags.command) return { ok: true, value: printCommand(request.value, warnings) };
  warnings.push(...submission.value.warnings);
  return { ok: true, value: print(request.value, submission.value, surroundings.flags.verbose ?? false) };
}

/** Prints nothing unless every application is sound, so that a pipe never gets half of what was meant. */
export async function render(files: string[], flags: RenderFlags): Promise<number> {
  const manifests: { file: string; manifest: Fields }[] = [];
  for (const file of files) {
    for (const manifest of readManifests(await readInput(file), nameOf(file)))
      manifests.push({ file: nameOf(file), manifest });
  }
  const applications = manifests.filter(({ manifest }) => OWN_WORDS.has(manifest["kind"]));
  if (applications.length === 0) throw new Refusal(files.map(nameOf).join(", "), `holds no ${KIND}`);
  const configMaps = manifests.flatMap(({ manifest }) => configMapSchema.safeParse(manifest).data ?? []);
  const surroundings = { flags, configMaps, defaults: await readDefaultProperties(flags.defaultProperties) };

  const results = applications.map(({ file, manifest }) => {
    const warnings: Problem[] = [];
    const result = catchRefusal(() => renderOne(manifest, surroundings, warnings));
    const name = valueAt(manifest, "metadata.name");
    const report = (level: string, problem: Problem): void => {
      const line = OWN_WORDS.get(manifest["kind"])?.(describeProblem(problem));
      console.error(`${level}: ${file}${typeof name === "string" ? ` (${name.slice(0, 70)})` : ""}: ${line}`);
    };
    for (const warning of warnings) report("warning", warning);
    for (const problem of result.ok ? [] : result.problems) report("error", problem);
    return result;
  });
  if (results.some(({ ok }) => !ok)) return 1;
  process.stdout.write(results.map((result) => (result.ok ? result.value : "")).join(""));
  return 0;
}
