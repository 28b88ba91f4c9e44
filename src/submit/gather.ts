// The properties that spark-submit would collect. The order of the calls here is the precedence.
import { join } from "node:path";
import { describeProblem } from "../input/problem.ts";
import { Conf } from "../spark/conf/conf.ts";
import { findDoubtfulLines } from "../spark/conf/doubtful-lines.ts";
import { renameOldProperties } from "../spark/conf/old-names.ts";
import { readPropertiesFile } from "../spark/conf/properties-files.ts";
import { resolveReferences } from "../spark/conf/references.ts";
import type { CommandLine } from "./command-line.ts";
import type { Remarks } from "./draft.ts";
import { readSmallFile, type Submitter } from "./submitter.ts";

const MAX_NOTES = 20;

export const PROPERTY_OF_VARIABLE = {
  MASTER: "spark.master",
  DEPLOY_MODE: "spark.submit.deployMode",
  SPARK_DRIVER_MEMORY: "spark.driver.memory",
  SPARK_EXECUTOR_MEMORY: "spark.executor.memory",
  SPARK_EXECUTOR_CORES: "spark.executor.cores",
};

export function confDirectory({ env }: Submitter): string | undefined {
  return env["SPARK_CONF_DIR"] || (env["SPARK_HOME"] && join(env["SPARK_HOME"], "conf")) || undefined;
}

export function gatherProperties(line: CommandLine, submitter: Submitter, { notes, warnings }: Remarks): Conf {
  const conf = new Conf();
  const leftOut: string[] = [];
  const set = (key: string, value: string, origin: string): void => {
    if (key.startsWith("spark.")) conf.set(key, value, origin);
    else if (!warnings.some(({ path }) => path === origin)) leftOut.push(origin);
  };
  const load = (path: string, origin: string): void => {
    const file = readPropertiesFile(readSmallFile(submitter, path, origin), path);
    warnings.push(...findDoubtfulLines(file));
    for (const { key, value, line: number } of file.lines) set(key, value, `${path}, line ${number}`);
  };

  for (const [name, key] of Object.entries(PROPERTY_OF_VARIABLE))
    conf.set(key, submitter.env[name] || undefined, `$${name}`);
  const [named, directory] = [line.options.get("--properties-file"), confDirectory(submitter)];
  const defaults = directory && join(directory, "spark-defaults.conf");
  if (defaults && submitter.inspect(defaults) && (named === undefined || line.options.has("--load-spark-defaults")))
    load(defaults, "spark-defaults.conf");
  if (named !== undefined) load(named, "--properties-file");
  for (const path of line.extraPropertiesFiles) load(path, "--extra-properties-file");
  for (const { key, value, origin } of line.properties) set(key, value, origin);
  for (const origin of leftOut.slice(0, MAX_NOTES))
    notes.push(`${origin} is left out, as spark-submit leaves out every key that lacks "spark."`);
  if (leftOut.length > MAX_NOTES) notes.push(`${leftOut.length - MAX_NOTES} more such keys are left out`);
  notes.push(...renameOldProperties(conf).map(describeProblem));
  resolveReferences(conf, submitter.env);
  return conf;
}
