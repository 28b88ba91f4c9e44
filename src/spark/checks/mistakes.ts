// Values that Spark takes without a word, and that cannot be what their author meant.
import { LABEL, ROLES, SHELLS } from "../../api/names.ts";
import { type Problem, problemAt, quote } from "../../input/problem.ts";
import type { Job } from "../model/job.ts";
import type { JobFile } from "./job-files.ts";

const PY_FILES = "spark.submit.pyFiles";
const LISTS_PACKAGES =
  /^([\w.-]{0,60}requirements[\w.-]{0,60}\.(txt|in)|pyproject\.toml|Pipfile(\.lock)?|(poetry|uv)\.lock|(environment|conda)\.ya?ml)$/i;
const TARBALL = /\.(tar|tar\.gz|tgz)$/i;
const NO_PROGRAM = /\.(ipynb|sql|sh|scala|java|txt|ya?ml|json)$/i;
const MAVEN_COORDINATE = /^[\w.-]+:[\w.-]+:\d[\w.-]*$/;

/** What `import pyspark.sql` imports, in Spark 3.5 and 4.3 alike, and a program's file is likely to be called. */
const IMPORTED_BY_PYSPARK = new Set(
  [
    "pyspark py4j ast base64 bisect calendar collections contextlib copy dataclasses datetime decimal enum functools",
    "heapq inspect json keyword locale logging numbers operator pickle platform profile queue random re shutil signal",
    "socket string struct subprocess tempfile threading token tokenize traceback types typing uuid warnings",
  ].flatMap((line) => line.split(" ")),
);
const USED_BY_PYSPARK = ["numpy", "pandas", "pyarrow"];

const MACROS = String.raw`(?:(?:prev_|next_|yesterday_|tomorrow_)?(?:ds|ts|execution_date)(?:_nodash\w*)?|logical_date|data_interval_\w+|run_id|(?:dag_run|macros|params|var|ti|task_instance|workflow|inputs)\.)`;
/** Other text in such braces may be a template for the program itself. */
const OF_A_SCHEDULER = new RegExp(String.raw`\{\{-? ?${MACROS}(?:(?<=\.)|\b)[^{}]{0,60}\}\}`);
const OF_A_SHELL = /(?<!\$)\$\(date\b[^()]{0,60}\)|`date [+-][^`]{0,60}`/;

function checkPyFile({ name }: JobFile): string | undefined {
  const file = quote("", name);
  if (LISTS_PACKAGES.test(name))
    return `${file} goes on Python's path, and nothing installs what it lists; install those packages in the image, or pack an environment for spec.deps.archives`;
  return TARBALL.test(name)
    ? `${file} is not unpacked, and Python imports nothing from it; give a .zip, or list it in spec.deps.archives`
    : undefined;
}

function checkModule({ name }: JobFile): string | undefined {
  const module = /^(\w+)\.py$/.exec(name)?.[1] ?? "";
  const isHidden = IMPORTED_BY_PYSPARK.has(module) || USED_BY_PYSPARK.includes(module);
  return isHidden ? `${quote("", name)} hides the module ${module}, which PySpark imports; rename the file` : undefined;
}

function checkFile({ language }: Job, file: JobFile): string | undefined {
  const { key, name, uri } = file;
  if (key === undefined && NO_PROGRAM.test(name))
    return `${quote("", name)} is taken for a jar, since Spark runs only a .jar, .py or .R file`;
  if (key === "spark.jars" && MAVEN_COORDINATE.test(uri))
    return `${quote("", uri)} is taken for a URL; list a Maven coordinate in spec.deps.packages`;
  if (key === "spark.jars" && (/\.(py|whl|egg)$/.test(name) || LISTS_PACKAGES.test(name)))
    return `${quote("", name)} goes on Java's class path; list Python's modules in spec.deps.pyFiles`;
  if (language !== "python") return undefined;
  if (key === PY_FILES) return checkPyFile(file) ?? checkModule(file);
  return key === undefined ? checkModule(file) : undefined;
}

function inArguments({ arguments: words, mainFile }: Job): Problem[] {
  return words.flatMap((word, index) => {
    // After an option, it may be that option's value.
    const isValue = /^-[\w-]+$/.test(words[index - 1] ?? "");
    const option = /^--[a-z][\w-]{0,60}(?= +[^\s=])/i.exec(word)?.[0];
    if (option === undefined || isValue || SHELLS.has(mainFile)) return [];
    const message = `reaches the program as one word; give ${option} and its value as two, or join them with =`;
    return [{ path: `spec.arguments[${index}]`, message }];
  });
}

/** A manifest that is no schedule may yet be rendered by Airflow. */
function inSchedule({ app, spec, conf, arguments: words }: Job): Problem[] {
  if (app.labels?.[LABEL.scheduleName] === undefined) return [];
  const texts = [
    ...words.map((word, index) => [`spec.arguments[${index}]`, word]),
    ...ROLES.flatMap((role) => (spec[role].env ?? []).map(({ value }, index) => [`spec.${role}.env[${index}]`, value])),
    ...conf.settings().map(([, { origin, value }]) => [origin, value]),
  ];
  return texts.flatMap(([path = "", text = ""]) => {
    const found = OF_A_SCHEDULER.exec(text)?.[0] ?? OF_A_SHELL.exec(text)?.[0];
    if (found === undefined) return [];
    const message = `every run gets ${quote("", found)} as text, since a schedule fills in no template and runs no shell; let the program work out the value, or start the job from Airflow`;
    return [{ path, message }];
  });
}

export function findMistakes(job: Job, files: JobFile[]): Problem[] {
  const inFiles = files.flatMap((file) => problemAt(file.origin, checkFile(job, file)));
  return [...inFiles, ...inArguments(job), ...inSchedule(job)];
}
