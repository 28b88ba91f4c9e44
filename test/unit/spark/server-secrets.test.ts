// A SparkConnect's sparkConfFrom, through the step that merges it.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkManifest } from "../../../src/cli/render/check-manifest.ts";
import { describeProblem } from "../../../src/input/problem.ts";
import { parseProperties } from "../../../src/spark/conf/properties.ts";
import { makeFiles } from "../../support/dry-run.ts";

const KEY = "spark.hadoop.fs.s3a.secret.key";
const MERGED = "/opt/spark/secret-conf/spark.properties";
const CONF = { name: "conf", mountPath: "/etc/mine" };
const container = { env: [{ name: "SPARK_CONF_DIR", value: CONF.mountPath }], volumeMounts: [CONF] };

function server(sparkVersion, name = KEY) {
  const spec = {
    sparkVersion,
    image: "a",
    sparkConf: { "spark.plain": "1" },
    sparkConfFrom: [{ name, secretKeyRef: { name: "s3", key: "key" } }],
    server: { template: { spec: { containers: [container], volumes: [{ name: "conf", configMap: { name: "c" } }] } } },
    executor: {},
  };
  const manifest = {
    apiVersion: "sparkoperator.k8s.io/v1alpha1",
    kind: "SparkConnect",
    metadata: { name: "sql" },
    spec,
  };
  const { built, findings } = checkManifest(manifest, {
    namespace: "jobs",
    defaultProperties: [],
    findConfigMap: () => undefined,
  });
  if (!built) throw new Error(findings.map(describeProblem).join());
  const { containers, initContainers } = (built.submission.pod as any).spec;
  return { args: containers[0].args, step: initContainers.find((each) => each.name === "secret-properties") };
}

/** Runs the step with its paths under a directory of these files. */
function merged(step, files) {
  const root = makeFiles({ "mnt/secrets/spark-properties/0": "open sesame", [MERGED]: "", ...files });
  const [program, ...words] = step.command.map((word) =>
    word.replaceAll("$$", "$").replace(/^\/(opt|mnt)\//, `${root}$&`),
  );
  const directory = step.env?.find(({ name }) => name === "SPARK_CONF_DIR").value;
  execFileSync(program, words, { env: { PATH: process.env.PATH, SPARK_CONF_DIR: `${root}${directory}` } });
  const lines = parseProperties(readFileSync(join(root, MERGED), "utf8"), "");
  return Object.fromEntries(lines.map(({ key, value }) => [key, value]));
}

test("Spark 4 reads the secret with the other properties, and spark-defaults.conf by itself", () => {
  const { args, step } = server("4.3.0");
  expect(args.slice(1, 4)).toEqual(["--properties-file", MERGED, "--load-spark-defaults"]);
  expect(merged(step, { "opt/firesteel/conf/spark.properties": "spark.plain=1\n" })).toEqual({
    "spark.plain": "1",
    [KEY]: "open sesame",
  });
});

test.for([
  [undefined, {}],
  ["spark.own 2", { "spark.own": "2" }],
  ["spark.own 2\\", { "spark.own": "2" }],
  [`${KEY} old\r\n`, {}],
] as any[])("Spark 3.5 reads the secret after the spark-defaults.conf %j", ([text, expected]) => {
  const { args, step } = server("3.5.10");
  expect([args.slice(1, 3), args, step.volumeMounts]).toEqual([
    ["--properties-file", MERGED],
    expect.arrayContaining(["spark.plain=1"]),
    expect.arrayContaining([CONF]),
  ]);
  const files = text === undefined ? {} : { "etc/mine/spark-defaults.conf": text };
  expect(merged(step, files)).toEqual({ ...expected, [KEY]: "open sesame" });
});

test("a property that Spark would show is refused under the server's own field", () =>
  expect(() => server("4.3.0", "spark.executorEnv.KEY")).toThrow("spec.sparkConfFrom[0].name: Spark would show"));
