// The manifest that `init` writes. `submit` plans it, so that its files travel in the same way.
import { basename, extname } from "node:path";
import { Refusal } from "../input/problem.ts";
import { writeManifest } from "../input/yaml-writer.ts";
import { parseCommandLine } from "../submit/command-line.ts";
import { MAX_INLINE_KIB } from "../submit/local-files.ts";
import type { Plan } from "../submit/plan.ts";
import type { Submitter } from "../submit/submitter.ts";
import { quoteForShell, toSecretCommands } from "../submit/to-command.ts";
import { chooseName, planSubmission } from "../submit/to-manifest.ts";
import type { Fields } from "../text/json.ts";
import type { JarFacts } from "./jar.ts";
import type { Ending, Source, Sources } from "./sources.ts";

export interface Program extends Sources {
  ending: Ending;
  jar?: JarFacts;
}

export interface Starter {
  plan: Plan;
  /** What the user must do before it runs. */
  steps: string[];
  notes: string[];
}

const NEWEST = { spark: "4.3.0", java: 21 };
const FOR_SCALA_2_12 = { spark: "3.5.10", java: 11 };
const IN_THE_IMAGE = "local:///opt/app";
// Room for "-files" and for the pods' endings.
const MAX_NAME_LENGTH = 50;

const SIZES = { cores: 1, memory: "1g" };
const COMMENTS: Record<string, string> = {
  arguments: "For the program, each in quotes.",
  driver: "It runs as the install's default service account. To use another, add serviceAccount here.",
  volumes: "The files that travel with the job.",
};

/** A jar's versions stay out, so that the next build is the same application. */
function nameFor({ main, ending }: Program): string {
  const stem = basename(main.path, extname(main.path));
  const bare = ending === ".jar" ? stem.replace(/(?<=.)(_2\.1\d|_3\b|-assembly|-v?\d+\.\d).*/, "") : stem;
  return chooseName(bare, "", undefined, "").slice(0, MAX_NAME_LENGTH).replace(/-$/, "");
}

/** A machine with these files and nothing else, so that no setting of the user's own gets into the manifest. */
function holding(files: Map<string, Source>): Submitter {
  const read = (path: string): Buffer => files.get(path)?.content ?? Buffer.alloc(0);
  const inspect: Submitter["inspect"] = (path) =>
    files.has(path) ? { isDirectory: false, bytes: read(path).length } : undefined;
  return { env: {}, cwd: "/", hosts: () => [], list: () => [], inspect, read };
}

function jarSteps({ main, jar }: Program, imageJava: number): string[] {
  if (jar === undefined) return [];
  const { mainClass, hasMainClass, scala, java = 0 } = jar;
  return [
    !hasMainClass && `${main.path} has no class ${mainClass}. Correct mainClass, or add its jar to deps.jars.`,
    ["2.10", "2.11"].includes(scala ?? "") && `Build it for Scala 2.13: Spark no longer runs Scala ${scala}.`,
    java > imageJava &&
      `${mainClass} was compiled for Java ${java}, and the image has Java ${imageJava}. Build it for that, or name an image that has Java ${java}.`,
  ].filter((step) => step !== false);
}

function stepForLargeFiles({ main, modules, jar }: Program, image: string): string {
  const words = [
    ...["--image", image],
    ...(jar ? ["--class", jar.mainClass] : []),
    ...(modules.length > 0 ? ["--py-files", modules.map(({ path }) => path).join(",")] : []),
    main.path.replace(/^-/, "./-"),
  ];
  const what = modules.length > 0 ? `${main.path} and its modules are` : `${main.path} is`;
  return `${what} more than the ${MAX_INLINE_KIB} KiB that a manifest can carry. Replace each ${IN_THE_IMAGE}/ path with a URL (https://, s3a://), or with a path in an image of your own. To upload it for one run instead: firesteel submit ${words.map(quoteForShell).join(" ")}`;
}

function stepForLeftBehind(path: string, ending: Ending): string {
  return ending === ".py"
    ? `The package ${path} is imported, and does not travel. Zip it and list its URL in deps.pyFiles, or put it into an image of your own.`
    : `${path} is sourced, and does not travel. Put it into an image of your own, and source it from there.`;
}

/** The Secret is made from the user's own files, and so they must run as they are. */
function secretSteps(plan: Plan, files: Map<string, Source>): string[] {
  const onDisk = (path: string): string => {
    const source = files.get(path);
    if (source?.isConverted)
      throw new Refusal(source.path, "seems to hold a secret, so it goes into a Secret as it is; save it as UTF-8");
    return source?.path ?? path;
  };
  const secretFiles = new Map(
    Array.from(plan.secretFiles, ([name, held]) => [name, held.map((file) => ({ ...file, path: onDisk(file.path) }))]),
  );
  const paths = [...secretFiles.values()].flat().map(({ path }) => path);
  return toSecretCommands({ ...plan, secretFiles }).map(
    (command) =>
      `A password or key may be in ${paths.join(" and ")}, which is left out. Make a Secret of it: ${command}`,
  );
}

export function planStarter(program: Program): Starter {
  const { main, modules, leftBehind, ending, jar } = program;
  const name = nameFor(program);
  // Spark reads a path as a URL and a pattern, and a ConfigMap takes few characters.
  const stem = /^(\w[\w.-]{0,99})\.\w+$/.exec(basename(main.path))?.[1] ?? name;
  const files = new Map([
    [`/main/${stem}${ending}`, main],
    ...modules.map((module) => [`/modules/${basename(module.path)}`, module] as const),
  ]);
  const bytes = [main, ...modules].reduce((sum, { content }) => sum + (content?.length ?? Infinity), 0);
  const fits = bytes <= MAX_INLINE_KIB * 1024;
  const [location = "", ...others] = [...files.keys()].map((path) =>
    fits ? path : `${IN_THE_IMAGE}/${basename(path)}`,
  );

  const { spark, java } = jar?.scala === "2.12" ? FOR_SCALA_2_12 : NEWEST;
  // The plain image has Python, but no R.
  const image = `apache/spark:${spark}${ending === ".R" ? "-r" : ""}`;
  const line = parseCommandLine([
    `--name=${name}`,
    "--deploy-mode=cluster",
    `--image=${image}`,
    ...(jar ? [`--class=${jar.mainClass}`] : []),
    ...(others.length > 0 ? [`--py-files=${others.join(",")}`] : []),
    location,
  ]);
  const plan = planSubmission(line, holding(files));
  // It is a manifest's default.
  delete plan.application.spec["mode"];
  if (jar?.isScala === false) plan.application.spec["type"] = "Java";
  const steps = [
    ...(fits ? secretSteps(plan, files) : [stepForLargeFiles(program, image)]),
    ...leftBehind.map((path) => stepForLeftBehind(path, ending)),
    ...jarSteps(program, java),
  ];
  const notes = [
    ...(jar?.scala === "2.12" ? [`${main.path} was built for Scala 2.12, so it gets Spark ${spark}`] : []),
    ...(fits && modules.length > 0 ? [`it takes along ${modules.map(({ path }) => path).join(", ")}`] : []),
    ...[main, ...modules].flatMap(({ path, isConverted }) =>
      fits && isConverted ? `${path} is in UTF-16, which would not run; its copy is in UTF-8` : [],
    ),
  ];
  return { plan, steps, notes };
}

/** On one line whatever it holds, or the rest would escape from the comment. */
function comment(text: string, indent = ""): string {
  return `${indent}# ${text.replace(/[\p{C}\u2028\u2029]/gu, "?")}\n`;
}

function writeSpec({ driver, executor, volumes, ...program }: Fields): string {
  const fields = {
    ...program,
    arguments: [],
    driver: Object.assign({ ...SIZES }, driver),
    executor: Object.assign({ instances: 1, ...SIZES }, executor),
    ...(volumes !== undefined && { volumes }),
  };
  const written = Object.entries(fields).map(([field, value]) => {
    const about = COMMENTS[field];
    return (about ? comment(about, "  ") : "") + writeManifest({ [field]: value }).replace(/^(?=.)/gm, "  ");
  });
  return `spec:\n${written.join("")}`;
}

/** `heading` has the comments for the top. */
export function writeStarter({ plan, steps }: Starter, heading: string[]): string {
  const { spec, ...identity } = plan.application;
  const copies = plan.attachments.filter(({ kind }) => kind === "ConfigMap");
  const about = `The job runs these copies. After applying a change to them: firesteel rerun ${identity.metadata.name}`;
  return [
    ...[...heading, ...steps.map((step) => `TO DO: ${step}`)].map((line) => comment(line)),
    writeManifest(identity),
    writeSpec(spec),
    ...copies.map((configMap) => `---\n${comment(about)}${writeManifest(configMap)}`),
  ].join("");
}
