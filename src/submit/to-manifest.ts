// From a command line to a manifest.
import { basename } from "node:path";
import { API_VERSION, KIND, KUEUE_LABEL, MAX_NAME_LENGTH, SHELLS } from "../api/names.ts";
import { type Problem, Refusal } from "../input/problem.ts";
import { K8S, type Setting } from "../spark/conf/conf.ts";
import { toLabelValue } from "../spark/model/names.ts";
import { URI_LISTS } from "../spark/options/dependencies.ts";
import { languageOf } from "../spark/options/options.ts";
import { type Fields, isMap, valueAt } from "../text/json.ts";
import {
  type AttachedFile,
  attachFiles,
  attachKerberos,
  type Attachment,
  type Draft,
  inlinePodTemplates,
} from "./attachments.ts";
import type { CommandLine } from "./command-line.ts";
import { attachConfiguration } from "./conf-directories.ts";
import { gatherProperties, type Remarks } from "./gather.ts";
import { type LocalFile, LocalFiles } from "./local-files.ts";
import type { Submitter } from "./submitter.ts";
import { take, takeQueue, takeTarget, type Target } from "./target.ts";
import { moveToFields } from "./to-fields.ts";

export interface Plan extends Target {
  application: {
    apiVersion: string;
    kind: string;
    metadata: { name: string; namespace?: string; labels?: Record<string, string> };
    spec: Fields;
  };
  attachments: Attachment[];
  /** By the name of a Secret: the files that it is made of. */
  secretFiles: Map<string, AttachedFile[]>;
  /** The files that are too large for an attachment. */
  uploads: LocalFile[];
  context: string | undefined;
  waits: boolean;
  /** The properties as they were gathered. */
  settings: [string, Setting][];
  /** By the path of a field: what on the command line gave it. */
  origins: Map<string, string>;
  notes: string[];
  warnings: Problem[];
}

const FILE_LISTS = [...URI_LISTS, ...["jars", "files", "pyFiles", "archives"].map((kind) => `spark.yarn.dist.${kind}`)];
const WAIT_KEYS = [`${K8S}.submission.waitAppCompletion`, "spark.yarn.submit.waitAppCompletion"];
const SHELL_FILE_OPTIONS = ["-f", "-i", "-I"];
const VERSION_IN_IMAGE = /(?:^|\/)(?:py)?spark(?:-py|-r)?:v?([2-9]\.\d+(?:\.\d+)?)/;

const FIELD_ORDER = [
  "type",
  "master",
  "mode",
  "sparkVersion",
  "image",
  "mainClass",
  "mainApplicationFile",
  "arguments",
];

function chooseName(
  displayName: string | undefined,
  mainFile: string,
  mainClass: string | undefined,
  suffix: string,
): string {
  const program =
    mainFile === "spark-internal" ? mainClass?.replace(/.*\./, "") : basename(mainFile).replace(/\.\w+$/, "");
  const [stem = "job"] = [displayName, program].flatMap(
    (text) => toLabelValue(text?.normalize("NFKD").replace(/\p{M}/gu, "") ?? "", MAX_NAME_LENGTH - suffix.length) || [],
  );
  return stem + suffix;
}

function setPath(spec: Fields, path: string[], value: unknown): void {
  const [name = "", ...rest] = path;
  if (rest.length === 0) spec[name] = value;
  else setPath(isMap(spec[name]) ? spec[name] : (spec[name] = {}), rest, value);
}

function setProgram(draft: Draft, line: CommandLine, mainFile: string, { master, mode }: Target): LocalFile[] {
  const { conf } = draft;
  const files = new LocalFiles(
    draft.submitter,
    mode === "cluster" && (master.kind === "standalone" || master.kind === "mesos"),
  );
  const isShell = SHELLS.has(mainFile);
  const [location, ...more] =
    isShell || mainFile === "spark-internal" ? [mainFile] : files.relocate(mainFile, "the program");
  if (more.length > 0) throw new Refusal("the program", `${mainFile} matches ${more.length + 1} files`);
  const args = line.arguments.map((argument, index) => {
    const option = line.arguments[index - 1] ?? "";
    return isShell && SHELL_FILE_OPTIONS.includes(option) ? files.add(argument, option) : argument;
  });
  draft.set("mainApplicationFile", location, "the program");
  draft.set("arguments", args.length > 0 ? args : undefined);
  for (const key of FILE_LISTS.filter((candidate) => conf.get(candidate)))
    conf.rewriteList(key, (entry, origin) => files.relocate(entry, origin));
  return attachFiles(draft, files);
}

/** Kueue sizes a job from these fields alone, and knows none of Spark's defaults. */
function stateSizes({ conf }: Draft): void {
  conf.setDefault("spark.executor.instances", 1);
  for (const role of ["driver", "executor"]) {
    conf.setDefault(`spark.${role}.memory`, "1g");
    conf.setDefault(`${K8S}.${role}.request.cores`, conf.get(`spark.${role}.cores`) ?? 1);
  }
}

/** `suffix` goes after the name, to keep real submissions apart. */
export function planSubmission(line: CommandLine, submitter: Submitter, suffix = ""): Plan {
  const { mainFile, options } = line;
  const { notes, warnings }: Remarks = { notes: [...line.notes], warnings: [] };
  const conf = gatherProperties(line, submitter, { notes, warnings });
  const settings = conf.settings();
  const target = takeTarget(conf);
  if (mainFile === undefined)
    throw new Refusal("the program", "is missing: name a .jar, .py or .R file after the options");

  const name = chooseName(conf.get("spark.app.name"), mainFile, options.get("--class"), suffix);
  const spec: Fields = Object.fromEntries(FIELD_ORDER.map((field) => [field, undefined]));
  const origins: Plan["origins"] = new Map();
  const set: Draft["set"] = (path, value, origin) => {
    if (value !== undefined) setPath(spec, path.split("."), value);
    if (origin !== undefined) origins.set(`spec.${path}`, origin);
  };
  const append: Draft["append"] = (path, item) => set(path, [valueAt(spec, path) ?? [], item].flat());
  const draft: Draft = {
    name,
    target,
    conf,
    submitter,
    attachments: [],
    secretFiles: new Map(),
    notes,
    warnings,
    set,
    append,
  };
  if (conf.get("spark.app.name") === name) conf.delete("spark.app.name");
  const [namespace, context] = [take(conf, `${K8S}.namespace`), take(conf, `${K8S}.context`)];
  const waits = !WAIT_KEYS.map((key) => take(conf, key)).includes("false") || target.mode === "client";
  for (const [rest] of conf.under(`${K8S}.authenticate.submission.`)) {
    notes.push(`${K8S}.authenticate.submission.${rest} is left out: your kubeconfig logs you in`);
    conf.delete(`${K8S}.authenticate.submission.${rest}`);
  }

  const { master, mode } = target;
  const { queue, batchScheduler, kueue } = takeQueue(conf, target, notes);
  if (kueue && mode !== "cluster")
    throw new Refusal("--queue", "names a queue of Kueue's here, which takes only --deploy-mode cluster");
  if (kueue) stateSizes(draft);
  set("type", { java: "Scala", python: "Python", r: "R" }[languageOf(mainFile)]);
  set("master", master.kind === "kubernetes" ? undefined : master.url, "--master");
  set("mode", master.kind === "local" ? undefined : mode, "--deploy-mode");
  set(
    "sparkVersion",
    options.get("--spark-version") ?? VERSION_IN_IMAGE.exec(conf.get(`${K8S}.container.image`) ?? "")?.[1],
    "--spark-version",
  );
  set("mainClass", options.get("--class"), "--class");
  set("proxyUser", options.get("--proxy-user"), "--proxy-user");
  set("supervise", options.has("--supervise") || undefined, "--supervise");
  set("queue", queue, "--queue");
  set("batchScheduler", batchScheduler);
  const uploads = setProgram(draft, line, mainFile, target);
  for (const step of [attachConfiguration, attachKerberos, inlinePodTemplates]) step(draft);
  moveToFields(draft, origins);

  const metadata = { name, namespace, labels: kueue ? { [KUEUE_LABEL]: kueue } : undefined };
  const application = JSON.parse(JSON.stringify({ apiVersion: API_VERSION, kind: KIND, metadata, spec }));
  const attachments = draft.attachments.map((each) => ({ ...each, metadata: { ...each.metadata, namespace } }));
  return {
    ...target,
    application,
    attachments,
    secretFiles: draft.secretFiles,
    uploads,
    context,
    waits: waits && !options.has("--no-wait"),
    settings,
    origins,
    notes,
    warnings,
  };
}
