import { KIND } from "../api/names.ts";
import { readManifests, writeManifest } from "../input/manifests.ts";
import { describeProblem, type Problem, Refusal } from "../input/problem.ts";
import type { SubmitRequest } from "../spark/model/job.ts";
import { DEFAULT_PLATFORM, type Platform } from "../spark/model/platform.ts";
import { quoteForShell, toCommand } from "../submit/to-command.ts";
import { type Fields, textOf, valueAt } from "../text/json.ts";
import { describeOptions, masker } from "./describe-options.ts";
import { type Built, everyObject } from "./every-object.ts";
import { nameOf, readDefaultProperties, readInput } from "./input.ts";
import { checkPlatform } from "./platform.ts";
import { asConfigMap, type ConfigMap, isOurs, mayUse, review } from "./review.ts";
import { say } from "./terminal.ts";

export interface RenderFlags extends Partial<Platform> {
  verbose?: boolean;
  command?: boolean;
  namespace: string;
  defaultProperties?: string;
}

function print(built: Built, isVerbose: boolean): string {
  const { request, submission } = built;
  // Verbose output is for reading and for pasting into tickets, so it hides secrets everywhere.
  const mask = isVerbose ? masker(submission.options, request.spec) : undefined;
  const replacer = (_: unknown, value: unknown): unknown => (mask && typeof value === "string" ? mask(value) : value);
  const documents = everyObject(built).map((manifest) => `---\n${writeManifest(manifest, replacer)}`);
  return (mask ? describeOptions(request, submission.options, mask) : "") + documents.join("");
}

function printCommand(request: SubmitRequest, warnings: Problem[]): string {
  const lines = toCommand(request, warnings).map((words) => words.map(quoteForShell).join(" "));
  return `${["firesteel submit", ...lines].join(" \\\n  ")}\n`;
}

/** Prints nothing unless every application is sound, so that a pipe never gets half of what was meant. */
export async function render(files: string[], flags: RenderFlags): Promise<number> {
  const manifests: { file: string; manifest: Fields }[] = [];
  for (const file of files) {
    for (const manifest of readManifests(await readInput(file), nameOf(file)))
      manifests.push({ file: nameOf(file), manifest });
  }
  const applications = manifests.filter(({ manifest }) => isOurs(manifest));
  if (applications.length === 0) throw new Refusal(files.map(nameOf).join(", "), `holds no ${KIND}`);
  const configMaps = manifests.flatMap(({ manifest }) => asConfigMap(manifest) ?? []);
  const surroundings = {
    namespace: flags.namespace,
    defaults: await readDefaultProperties(flags.defaultProperties),
    findConfigMap: (name: string, namespace: string): ConfigMap | undefined =>
      configMaps.find((configMap) => mayUse(configMap, name, namespace)),
    // A command line may leave the image to the operator's defaults.
    isForCommand: flags.command,
    platform: checkPlatform({ ...DEFAULT_PLATFORM, ...flags }),
  };

  const outputs = applications.map(({ file, manifest }) => {
    const { errors, warnings, built } = review(manifest, surroundings);
    const name = textOf(valueAt(manifest, "metadata.name"));
    const report = (level: string, problem: Problem): void =>
      say(
        `${level}: ${file}${name === undefined ? "" : ` (${name.slice(0, 70).replaceAll("\n", " ")})`}: ${describeProblem(problem)}`,
      );
    for (const warning of warnings) report("warning", warning);
    for (const error of errors) report("error", error);
    if (built === undefined) return undefined;
    if (!flags.command) return print(built, flags.verbose ?? false);
    const leftOut: Problem[] = [];
    const command = printCommand(built.request, leftOut);
    for (const warning of leftOut) report("warning", built.inOwnWords(warning));
    return command;
  });
  if (outputs.includes(undefined)) return 1;
  process.stdout.write(outputs.join(""));
  return 0;
}
