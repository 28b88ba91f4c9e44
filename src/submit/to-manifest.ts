// From a command line to a manifest.
import { basename } from "node:path";
import { API_VERSION, KIND, KUEUE_LABEL, MAX_NAME_LENGTH } from "../api/names.ts";
import { Refusal } from "../input/problem.ts";
import { K8S } from "../spark/conf/conf.ts";
import { toLabelValue } from "../spark/model/names.ts";
import { languageOf } from "../spark/options/options.ts";
import { type Fields, isMap, valueAt } from "../text/json.ts";
import { attachFiles } from "./attachments.ts";
import { checkPlan } from "./check-plan.ts";
import type { CommandLine } from "./command-line.ts";
import { attachConfiguration } from "./conf-directories.ts";
import { type Draft, type Launch, type Remarks, runsOnWorkers } from "./draft.ts";
import { applyEnvironment } from "./environment.ts";
import { gatherProperties } from "./gather.ts";
import { attachKerberos } from "./kerberos.ts";
import { type LocalFile, LocalFiles } from "./local-files.ts";
import { sendNamedFiles } from "./named-files.ts";
import type { Plan } from "./plan.ts";
import { inlinePodTemplates } from "./pod-templates.ts";
import { placeArguments, setProgram } from "./program.ts";
import { toManifestArguments } from "./secret-arguments.ts";
import { moveSecretProperties } from "./secret-properties.ts";
import { SecretStore } from "./secret-store.ts";
import { withSparkEnv } from "./spark-env.ts";
import type { Submitter } from "./submitter.ts";
import { take, takeQueue, takeTarget } from "./target.ts";
import { leaveOutThisMachine } from "./this-machine.ts";
import { moveToFields } from "./to-fields.ts";
import { findOmissions, findUnread, leaveOut, type Omission } from "./unread-settings.ts";

const WAIT_KEYS = [`${K8S}.submission.waitAppCompletion`, "spark.yarn.submit.waitAppCompletion"];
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

export function chooseName(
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

/** Kueue sizes a job from these fields alone, and knows none of Spark's defaults. */
function stateSizes({ conf }: Draft): void {
  conf.setDefault("spark.executor.instances", 1);
  for (const role of ["driver", "executor"]) {
    conf.setDefault(`spark.${role}.memory`, "1g");
    conf.setDefault(`${K8S}.${role}.request.cores`, conf.get(`spark.${role}.cores`) ?? 1);
  }
}

function readLaunch(line: CommandLine, machine: Submitter): { launch: Launch; settings: Plan["settings"] } {
  const { mainFile, options } = line;
  const remarks: Remarks = { notes: [...line.notes], warnings: [] };
  const submitter = withSparkEnv(machine, remarks.notes);
  const conf = gatherProperties(line, submitter, remarks);
  const gathered = conf.settings();
  const target = takeTarget(conf);
  if (mainFile === undefined)
    throw new Refusal("the program", "is missing: name a .jar, .py or .R file after the options");

  const program = { mainFile, mainClass: options.get("--class") || undefined, language: languageOf(mainFile) };
  const isClient = target.mode === "client" || target.master.kind === "local";
  const launch = { ...target, ...remarks, ...program, conf, submitter, isClient };
  applyEnvironment(launch);
  return { launch, settings: [...new Map([...gathered, ...conf.settings()])] };
}

/** Returns the files that must be uploaded. */
function sendFiles(draft: Draft, line: CommandLine): LocalFile[] {
  const [files, store] = [new LocalFiles(draft), new SecretStore(draft)];
  // First, because a property can show that a file is a key, and that decides its path.
  sendNamedFiles(draft, files);
  setProgram(draft, files, line);
  const words = placeArguments(draft, files, line, inlinePodTemplates(draft, store));
  if (words.length > 0) draft.set("arguments", toManifestArguments(draft, store, words));
  const uploads = attachFiles(draft, files);
  attachConfiguration(draft);
  attachKerberos(draft);
  moveSecretProperties(draft, store);
  store.attach();
  return uploads;
}

function planWithout(omissions: Omission[], line: CommandLine, submitter: Submitter, suffix: string): Plan {
  const { options } = line;
  const { launch, settings } = readLaunch(line, submitter);
  leaveOut(launch, omissions);
  const { conf, master, mode, server, notes, warnings } = launch;
  const name = chooseName(conf.get("spark.app.name"), launch.mainFile, launch.mainClass, suffix);
  const spec: Fields = Object.fromEntries(FIELD_ORDER.map((field) => [field, undefined]));
  const origins: Plan["origins"] = new Map();
  const set: Draft["set"] = (path, value, origin) => {
    if (value !== undefined) setPath(spec, path.split("."), value);
    if (origin !== undefined) origins.set(`spec.${path}`, origin);
  };
  const append: Draft["append"] = (path, item) => set(path, [valueAt(spec, path) ?? [], item].flat());
  const draft: Draft = { ...launch, name, attachments: [], secretFiles: new Map(), set, append };
  if (conf.get("spark.app.name") === name) conf.delete("spark.app.name");
  const [namespace, context] = [take(conf, `${K8S}.namespace`), take(conf, `${K8S}.context`)];
  const waits = !WAIT_KEYS.map((key) => take(conf, key)).includes("false") || mode === "client";
  leaveOutThisMachine(launch);
  if (options.has("--supervise") && !runsOnWorkers(launch))
    notes.push(
      "--supervise: Firesteel restarts a failed driver, without limit; spark-submit does so only under standalone and Mesos, and not on Kubernetes",
    );

  const { queue, batchScheduler, kueue } = takeQueue(conf, launch, notes);
  if (kueue && mode !== "cluster")
    throw new Refusal("--queue", "names a queue of Kueue's here, which takes only --deploy-mode cluster");
  if (kueue) stateSizes(draft);
  set("type", { java: "Scala", python: "Python", r: "R" }[launch.language]);
  set("master", master.kind === "kubernetes" ? undefined : master.url, "--master");
  set("mode", master.kind === "local" ? undefined : mode, "--deploy-mode");
  set(
    "sparkVersion",
    options.get("--spark-version") ?? VERSION_IN_IMAGE.exec(conf.get(`${K8S}.container.image`) ?? "")?.[1],
    "--spark-version",
  );
  set("mainClass", launch.mainClass, "--class");
  set("proxyUser", options.get("--proxy-user") || undefined, "--proxy-user");
  set("supervise", options.has("--supervise") || undefined, "--supervise");
  set("queue", queue, "--queue");
  set("batchScheduler", batchScheduler);
  const uploads = sendFiles(draft, line);
  moveToFields(draft, origins);

  const metadata = { name, namespace, labels: kueue ? { [KUEUE_LABEL]: kueue } : undefined };
  const application = JSON.parse(JSON.stringify({ apiVersion: API_VERSION, kind: KIND, metadata, spec }));
  const attachments = draft.attachments.map((each) => ({ ...each, metadata: { ...each.metadata, namespace } }));
  return {
    master,
    mode,
    server,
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

/** `suffix` goes after the name, to keep real submissions apart. */
export function planSubmission(line: CommandLine, submitter: Submitter, suffix = ""): Plan {
  const unread = findUnread(readLaunch(line, submitter).launch);
  const omissions = findOmissions(unread, (each) => checkPlan(planWithout(each, line, submitter, suffix)));
  return planWithout(omissions, line, submitter, suffix);
}
