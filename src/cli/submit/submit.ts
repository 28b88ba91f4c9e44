// `firesteel submit`, as far as it needs no cluster.
import { randomBytes } from "node:crypto";
import { accessSync, closeSync, constants, openSync, readdirSync, readFileSync, readSync, statSync } from "node:fs";
import { hostname, networkInterfaces } from "node:os";
import manifest from "../../../package.json" with { type: "json" };
import { MAX_FILE_MIB } from "../../input/limits.ts";
import { describeProblem, Refusal } from "../../input/problem.ts";
import { writeManifest } from "../../input/yaml-writer.ts";
import { readUpTo } from "../../kube/login/small-file.ts";
import { describeOrigin } from "../../spark/conf/conf.ts";
import { checkPlan, findMissingHadoopConf } from "../../submit/check-plan.ts";
import { parseCommandLine } from "../../submit/command-line.ts";
import { MAX_INLINE_KIB } from "../../submit/local-files.ts";
import type { Plan } from "../../submit/plan.ts";
import { mayBeSecret } from "../../submit/secret-values.ts";
import type { Submitter } from "../../submit/submitter.ts";
import { toSecretCommands } from "../../submit/to-command.ts";
import { planSubmission } from "../../submit/to-manifest.ts";
import { MASK, masking } from "../../text/secrets.ts";
import { say } from "../common/terminal.ts";
import { SUBMIT_HELP } from "./help.ts";
import { timeZone } from "./time-zone.ts";

// What `kubectl apply` may write into its annotation.
export const MAX_APPLIED_BYTES = 250_000;

/** A pipe, such as <(command), gives its bytes only once. */
const piped = new Map<string, Buffer>();

function readStart(path: string, length: number): Buffer {
  const [file, bytes] = [openSync(path, "r"), Buffer.alloc(length)];
  try {
    return bytes.subarray(0, readSync(file, bytes));
  } finally {
    closeSync(file);
  }
}

export const THIS_MACHINE: Submitter = {
  env: { ...process.env, TZ: timeZone(process.env["TZ"]) },
  cwd: process.cwd(),
  hosts: () => [
    hostname(),
    ...Object.values(networkInterfaces()).flatMap((each = []) => each.map(({ address }) => address)),
  ],
  inspect(path) {
    try {
      accessSync(path, constants.R_OK);
      const stats = statSync(path);
      return { isDirectory: stats.isDirectory(), bytes: stats.size };
    } catch (error) {
      if (error instanceof Error && "code" in error && error.code === "EACCES")
        throw new Refusal(path, "may not be read");
      return undefined;
    }
  },
  read(path, maxBytes = Infinity) {
    if (statSync(path).size > maxBytes) return readStart(path, maxBytes);
    if (statSync(path).isFile()) return readFileSync(path);
    const bytes = piped.get(path) ?? readUpTo(path, MAX_FILE_MIB);
    if (bytes === undefined)
      throw new Refusal(path, `is larger than ${MAX_FILE_MIB} MiB, the limit for a pipe; give a file`);
    piped.set(path, bytes);
    return bytes;
  },
  list: (directory) => readdirSync(directory),
};

function secretsIn({ settings }: Plan): string[] {
  return settings.flatMap(([key, { value }]) => (mayBeSecret(key, value) ? [value] : []));
}

function printSettings(plan: Plan): void {
  for (const [key, setting] of plan.settings.toSorted(([a], [b]) => (a < b ? -1 : 1)))
    say(`${key}=${mayBeSecret(key, setting.value) ? MASK : setting.value}  (${describeOrigin(setting)})`);
}

function printManifests(plan: Plan): number {
  const { application, attachments, uploads } = plan;
  const configMaps = attachments.filter(({ kind }) => kind === "ConfigMap");
  const missing = findMissingHadoopConf(plan);
  if (missing) say(`warning: ${missing.message}`);
  for (const command of toSecretCommands(plan)) say(`note: a Secret is not printed; make it with: ${command}`);
  for (const { path, content } of [...plan.secretFiles.values()].flat())
    if (content) say(`note: ${path} stands for a file with ${content}, and no line break after it`);
  if (uploads.length > 0)
    say(
      `warning: the local files exceed ${MAX_INLINE_KIB} KiB, and only a real submission sends those; to apply this, give URLs for them`,
    );
  if (configMaps.some((each) => JSON.stringify(each).length > MAX_APPLIED_BYTES))
    say("note: a ConfigMap of this size needs kubectl apply --server-side");
  process.stdout.write([application, ...configMaps].map((object) => writeManifest(object)).join("---\n"));
  return 0;
}

/** `shell` is the main file of a session. */
export async function submit(words: string[], shell?: string): Promise<number> {
  const line = parseCommandLine(words, shell);
  const { options } = line;
  const isMisused = options.has("--usage-error") || (words.length === 0 && !shell);
  if (options.has("--help") || options.has("--version") || isMisused) {
    console.log(options.has("--version") ? manifest.version : SUBMIT_HELP);
    return isMisused ? 1 : 0;
  }
  if (options.has("--kill") || options.has("--status"))
    return (await import("./to-cluster.ts")).actOnSubmitted(line, THIS_MACHINE);
  if (options.has("--follow") && options.has("--no-wait")) throw new Refusal("--follow", "contradicts --no-wait");

  const isDryRun = options.has("--dry-run");
  const plan = planSubmission(line, THIS_MACHINE, isDryRun ? "" : `-${randomBytes(3).toString("hex")}`);
  if (options.has("--verbose")) printSettings(plan);
  const warnings = checkPlan(plan);
  for (const note of plan.notes) say(`note: ${note}`);
  const mask = masking(secretsIn(plan));
  for (const { path, message } of warnings) say(`warning: ${describeProblem({ path, message: mask(message) })}`);
  if (isDryRun) return printManifests(plan);
  const missing = findMissingHadoopConf(plan);
  if (missing) throw missing;
  return (await import("./to-cluster.ts")).submitToCluster(line, plan);
}
