import { once } from "node:events";
import { KIND } from "../../api/names.ts";
import { readManifests } from "../../input/manifests.ts";
import { describeProblem, errorsOf, firstProblems, type Problem, Refusal, warningsIn } from "../../input/problem.ts";
import { writeManifest } from "../../input/yaml-writer.ts";
import type { SubmitRequest } from "../../spark/model/job.ts";
import { DEFAULT_PLATFORM, type Platform } from "../../spark/model/platform.ts";
import { quoteForShell, toCommand } from "../../submit/to-command.ts";
import { groupBy } from "../../text/group-by.ts";
import { type Fields, textOf, valueAt } from "../../text/json.ts";
import { nameOf, readDefaultProperties, readInput } from "../common/input.ts";
import { checkPlatform } from "../common/platform.ts";
import { say } from "../common/terminal.ts";
import { asConfigMap, checkManifest, isOurs, mayUse, type Surroundings } from "./check-manifest.ts";
import { describeOptions, masker } from "./describe-options.ts";
import { type Built, everyObject } from "./every-object.ts";

export interface RenderFlags extends Partial<Platform> {
  verbose?: boolean;
  command?: boolean;
  namespace: string;
  defaultProperties?: string;
}

function print(built: Built, isVerbose: boolean): string {
  const { job } = built.submission;
  // Verbose output is for reading and for pasting into tickets, so it hides secrets everywhere.
  const mask = isVerbose ? masker(job) : undefined;
  const replacer = (_: unknown, value: unknown): unknown => (mask && typeof value === "string" ? mask(value) : value);
  const documents = everyObject(built).map((manifest) => `---\n${writeManifest(manifest, replacer)}`);
  return (mask ? describeOptions(job, mask) : "") + documents.join("");
}

function printCommand(request: SubmitRequest, warnings: Problem[]): string {
  const lines = toCommand(request, warnings).map((words) => words.map(quoteForShell).join(" "));
  return `${["firesteel submit", ...lines].join(" \\\n  ")}\n`;
}

interface Located {
  file: string;
  manifest: Fields;
}

function report({ file, manifest }: Located, level: string, problems: Problem[]): void {
  const name = textOf(valueAt(manifest, "metadata.name"))?.slice(0, 70).replaceAll("\n", " ");
  for (const problem of firstProblems(problems, (each) => each))
    say(`${level}: ${file}${name === undefined ? "" : ` (${name})`}: ${describeProblem(problem)}`);
}

function finderOf(manifests: Located[]): Surroundings["findConfigMap"] {
  const byName = groupBy(
    manifests.flatMap(({ manifest }) => asConfigMap(manifest) ?? []),
    ({ metadata }) => metadata.name,
  );
  return (name, namespace) => byName.get(name)?.find((configMap) => mayUse(configMap, name, namespace));
}

/**
 * Prints nothing unless every application is sound, so that a pipe never gets half of what was meant.
 * Each is built again to be printed, as all their objects together can be far larger than the input.
 */
export async function render(files: string[], flags: RenderFlags): Promise<number> {
  const manifests: Located[] = [];
  for (const file of files) {
    for (const manifest of readManifests(await readInput(file), nameOf(file)))
      manifests.push({ file: nameOf(file), manifest });
  }
  const applications = manifests.filter(({ manifest }) => isOurs(manifest));
  if (applications.length === 0) throw new Refusal(files.map(nameOf).join(", "), `holds no ${KIND}`);
  const surroundings = {
    namespace: flags.namespace,
    defaultProperties: await readDefaultProperties(flags.defaultProperties),
    findConfigMap: finderOf(manifests),
    // A command line may leave the image to the operator's defaults.
    isForCommand: flags.command,
    platform: checkPlatform({ ...DEFAULT_PLATFORM, ...flags }),
  };

  const unsound = applications.filter((application) => {
    const checked = checkManifest(application.manifest, surroundings);
    report(application, "warning", warningsIn(checked));
    report(application, "error", errorsOf(checked));
    return checked.built === undefined;
  });
  if (unsound.length > 0) return 1;
  for (const application of applications) {
    const { built } = checkManifest(application.manifest, surroundings);
    if (built === undefined) return 1;
    const leftOut: Problem[] = [];
    const text = flags.command ? printCommand(built.submission.job, leftOut) : print(built, flags.verbose ?? false);
    report(application, "warning", leftOut.map(built.inOwnWords));
    if (!process.stdout.write(text)) await once(process.stdout, "drain");
  }
  return 0;
}
