// Seeded command lines, read by us and by the classes of real Spark that `spark-submit --verbose` prints from.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { JAVA_HOME } from "../../dev/cluster/layers.ts";
import { sparkHome, type SparkVersion } from "../../dev/cluster/spark-layers.ts";
import { run } from "../../dev/processes.ts";
import { SERVER_CLASSES } from "../../src/spark/model/classes.ts";
import { parseCommandLine } from "../../src/submit/command-line.ts";
import { isKnownVariable } from "../../src/submit/environment.ts";
import { gatherProperties } from "../../src/submit/gather.ts";
import { planSubmission } from "../../src/submit/to-manifest.ts";
import { makeFiles, submitterIn } from "../support/dry-run.ts";

const sizes = ["2g", "3G", "512m"];
const counts = ["2", "3", "+4", "05"];
const urls = ["local:///a.zip", "s3a://b/c.zip,local:///d.zip#e", ""];
const texts = ["a", "a b", "a=b", "--conf", "-Dx='y z'", "数", ""];

/** By the field of SparkSubmitArguments: its option, its property and some values. */
const FIELDS: Record<string, [string, string, string[]]> = {
  master: ["--master", "spark.master", ["local", "local[2]", "spark://m.test:7077", "k8s://m.test"]],
  deployMode: ["--deploy-mode", "spark.submit.deployMode", ["client", "cluster"]],
  name: ["--name", "spark.app.name", texts],
  queue: ["--queue", "spark.yarn.queue", [""]],
  driverMemory: ["--driver-memory", "spark.driver.memory", sizes],
  driverCores: ["--driver-cores", "spark.driver.cores", counts],
  driverExtraJavaOptions: ["--driver-java-options", "spark.driver.extraJavaOptions", texts],
  driverExtraClassPath: ["--driver-class-path", "spark.driver.extraClassPath", texts],
  driverExtraLibraryPath: ["--driver-library-path", "spark.driver.extraLibraryPath", texts],
  executorMemory: ["--executor-memory", "spark.executor.memory", sizes],
  executorCores: ["--executor-cores", "spark.executor.cores", counts],
  numExecutors: ["--num-executors", "spark.executor.instances", counts],
  totalExecutorCores: ["--total-executor-cores", "spark.cores.max", counts],
  jars: ["--jars", "spark.jars", urls],
  files: ["--files", "spark.files", urls],
  pyFiles: ["--py-files", "spark.submit.pyFiles", urls],
  archives: ["--archives", "spark.archives", urls],
  packages: ["--packages", "spark.jars.packages", ["a:b:1", "c:d:2,e:f:3", ""]],
  packagesExclusions: ["--exclude-packages", "spark.jars.excludes", ["a:b", ""]],
  repositories: ["--repositories", "spark.jars.repositories", ["https://r.test/a", ""]],
  principal: ["--principal", "spark.kerberos.principal", ["a", "b@TEST"]],
  keytab: ["--keytab", "spark.kerberos.keytab", ["local:///a", "local:///b"]],
};

const SOURCES = ["conf/spark-defaults.conf", "a.conf", "b.conf", "c.conf"];
const root = makeFiles(
  Object.fromEntries(
    SOURCES.map((name, index) => [
      name,
      `spark.x ${name}\nspark.only.${index} : yes \nspark.${index % 2 ? "driver" : "executor"}.memory=${index + 5}g\nother=1\n`,
    ]),
  ),
);

const oneOf = (values) => fc.constantFrom<any>(...values);
const spelled = (option, values) => oneOf(values.flatMap((value) => [[option, value], [`${option}=${value}`]]));
const asConf = (pairs) => fc.oneof(spelled("--conf", pairs), oneOf(pairs.map((pair) => ["-c", pair])));
const option = fc.oneof(
  ...Object.values(FIELDS).flatMap(([name, key, values]) => [
    spelled(name, values),
    asConf(values.map((value) => `${key}=${value}`)),
  ]),
  { weight: 4, arbitrary: asConf([...texts.map((text) => `spark.x=${text}`), "other=1", "=1"]) },
  { weight: 4, arbitrary: spelled("--properties-file", SOURCES.slice(1)) },
  { weight: 4, arbitrary: spelled("--extra-properties-file", SOURCES.slice(1)) },
  { weight: 4, arbitrary: spelled("--class", ["a.B", ...SERVER_CLASSES]) },
  {
    weight: 4,
    arbitrary: oneOf([["--supervise"], ["--supervise=no"], ["--load-spark-defaults"], ["--proxy-user", "p"]]),
  },
);
const options = (maxLength) => fc.array(option, { maxLength, size: "max" }).map((list) => list.flat());
const commandLine = fc.record({
  words: fc
    .tuple(
      options(10),
      oneOf([["local:///a.jar"], ["local:///a.py", "x"], ["local:///a.R", "--day", "1"], []]),
      options(2),
    )
    .map((parts) => parts.flat()),
  env: fc.record(
    {
      SPARK_CONF_DIR: fc.constant("conf"),
      MASTER: fc.constant("local[9]"),
      DEPLOY_MODE: fc.constant("cluster"),
      SPARK_DRIVER_MEMORY: fc.constant("11g"),
      SPARK_EXECUTOR_MEMORY: fc.constant("12g"),
      SPARK_EXECUTOR_CORES: fc.constant("13"),
    },
    { requiredKeys: [] },
  ),
});

const unlisted = (properties) => Object.fromEntries(properties.filter(([key]) => /^spark\.(x|only)/.test(key)));

function readByUs({ words, env }) {
  const [line, submitter] = [parseCommandLine(["--keep-paths", ...words]), submitterIn(root, env)];
  const conf = gatherProperties(line, submitter, { notes: [], warnings: [] });
  const { spec } = planSubmission(line, submitter).application;
  const properties = new Map(conf.under(""));
  return {
    ...Object.fromEntries(Object.entries(FIELDS).map(([field, [, key]]) => [field, properties.get(key) ?? null])),
    master: properties.get("spark.master") ?? "local[*]",
    name: properties.get("spark.app.name") ?? spec["mainClass"] ?? line.mainFile?.split("/").at(-1),
    primaryResource: spec["mainApplicationFile"],
    mainClass: spec["mainClass"] ?? null,
    proxyUser: spec["proxyUser"] ?? null,
    supervise: spec["supervise"] ?? false,
    childArgs: spec["arguments"] ?? [],
    properties: unlisted([...properties]),
  };
}

test.for<SparkVersion>(["3.5.10", "4.3.0"])("what Spark %s takes, we take, with the same meaning", async (version) => {
  // We take Spark 4's options for any image, where 3.5 refuses them or hands them to the program.
  const hasNewOption = ({ words }) => words.some((word) => /^--(extra-properties|load-spark)/.test(word));
  const known = commandLine.filter((line) => version !== "3.5.10" || !hasNewOption(line));
  const lines = fc.sample(known, { seed: 1, numRuns: 1000 });
  const output = join(root, `${version}.json`);
  const program = join(import.meta.dirname, "../fixtures/ParseArguments.java");
  const java = [join(JAVA_HOME, "bin/java"), "-cp", `${sparkHome(version)}/jars/*`] as const;
  await run([...java, "-Dfile.encoding=UTF-8", program, output], { cwd: root, input: JSON.stringify(lines) });

  const results = JSON.parse(readFileSync(output, "utf8"));
  expect(results.filter(Boolean).length).toBeGreaterThan(250);
  for (const [index, theirs] of results.entries()) {
    if (theirs === null) continue;
    const ours = readByUs(lines[index]);
    const expected = { ...theirs, properties: unlisted(Object.entries(theirs.properties)) };
    expect(ours, JSON.stringify(lines[index])).toEqual(
      Object.fromEntries(Object.keys(ours).map((field) => [field, expected[field]])),
    );
  }
});

test.for<SparkVersion>(["3.5.10", "4.3.0"])("we know each variable that the scripts of Spark %s read", (version) => {
  const scripts = [
    "spark-submit",
    "spark-class",
    "load-spark-env.sh",
    "pyspark",
    "spark-shell",
    "spark-sql",
    "run-example",
  ];
  const code = scripts.map((name) =>
    readFileSync(join(sparkHome(version), "bin", name), "utf8").replace(/^\s*#.*/gm, ""),
  );
  const read = new Set(code.join("\n").match(/(?<=\$\{?)(SPARK|I?PY|HADOOP|YARN|JAVA)[A-Z_]*/g));
  // The scripts set these two before they read them.
  expect([...read].filter((name) => !isKnownVariable(name)).sort()).toEqual(["SPARK_ENV_SH", "SPARK_JARS_DIR"]);
});
