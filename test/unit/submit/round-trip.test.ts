import fc from "fast-check";
import { expect, test } from "vitest";
import { readManifests } from "../../../src/input/manifests.ts";
import { writeManifest } from "../../../src/input/yaml-writer.ts";
import { parseSpec } from "../../../src/input/parse.ts";
import { resolveConf } from "../../../src/spark/options/options.ts";
import { parseCommandLine } from "../../../src/submit/command-line.ts";
import { toCommand } from "../../../src/submit/to-command.ts";
import { planSubmission } from "../../../src/submit/to-manifest.ts";

const NO_DISK = {
  env: {},
  cwd: "/",
  hosts: () => [],
  inspect: () => undefined,
  read: () => Buffer.of(),
  list: () => [],
};

const text = fc.oneof(
  fc.string({ unit: "grapheme" }),
  fc.constantFrom("yes", "010", "a=b", "$(x)", "$$", "$$(x)$", "a\nb", "--master", "1e3", "~"),
);
const size = fc.constantFrom("512m", "2g", "4G", "1024");
const count = fc.integer({ min: 1, max: 64 }).map(String);
const urls = fc
  .uniqueArray(fc.constantFrom("local:///a.zip", "s3a://b/c.zip#d", "https://h.test/e.zip"), { minLength: 1 })
  .map((list) => list.join(","));
const filled = text.filter((value) => value.trim() !== "");

// Each with the property that spark-submit makes of it.
const OPTIONS = {
  "--name": ["spark.app.name", filled],
  "--driver-memory": ["spark.driver.memory", size],
  "--executor-memory": ["spark.executor.memory", size],
  "--driver-cores": ["spark.driver.cores", count],
  "--executor-cores": ["spark.executor.cores", count],
  "--num-executors": ["spark.executor.instances", count],
  "--total-executor-cores": ["spark.cores.max", count],
  "--jars": ["spark.jars", urls],
  "--files": ["spark.files", urls],
  "--py-files": ["spark.submit.pyFiles", urls],
  "--archives": ["spark.archives", urls],
  "--packages": ["spark.jars.packages", fc.constant("a:b:1,c:d:2")],
  "--driver-java-options": ["spark.driver.extraJavaOptions", filled],
  "--driver-class-path": ["spark.driver.extraClassPath", filled],
} as const;

const command = fc.record({
  master: fc.constantFrom("k8s", "yarn", "spark://a:1,b:2"),
  mode: fc.constantFrom("client", "cluster"),
  options: fc.record(Object.fromEntries(Object.entries(OPTIONS).map(([name, [, value]]) => [name, value])), {
    requiredKeys: [],
  }),
  conf: fc.dictionary(
    fc.constantFrom(
      "spark.x",
      "spark.hadoop.fs.y",
      "spark.executorEnv.Z",
      "spark.kubernetes.driver.annotation.a/b",
      "spark.kubernetes.node.selector.c",
    ),
    text,
  ),
  supervise: fc.boolean(),
  usesEquals: fc.boolean(),
  args: fc.array(text, { maxLength: 4 }),
});

/** As the kubelet would, in a container that has every variable. */
const expand = (word) => word.replace(/\$\$|\$\([^)]*\)/g, (match) => (match === "$$" ? "$" : "EXPANDED"));

function toRequest(words): any {
  const [manifest]: any = readManifests(
    Buffer.from(writeManifest(planSubmission(parseCommandLine(words), NO_DISK).application)),
    "",
  );
  return {
    app: { namespace: "default", ...manifest.metadata },
    spec: (parseSpec(manifest.spec) as any).value,
    files: [],
  };
}

test("from a command line to a manifest and back, and to a manifest again, every option is kept", () => {
  const property = fc.property(command, ({ master, mode, options, conf, supervise, usesEquals, args }) => {
    const pairs = [
      ["--master", master],
      ["--deploy-mode", mode],
      ["--class", "a.B"],
      ...Object.entries(options),
      ...Object.entries(conf).map((entry) => ["--conf", entry.join("=")]),
    ];
    const first = toRequest([
      ...pairs.flatMap((pair) => (usesEquals ? pair.join("=") : pair)),
      ...(supervise ? ["--supervise"] : []),
      "--keep-paths",
      "local:///a.jar",
      ...args,
    ]);
    const second = toRequest(toCommand(first, []).flat());
    expect(second).toEqual(first);
    const said = Object.fromEntries(Object.entries(options).map(([name, value]) => [OPTIONS[name][0], value]));
    expect(Object.fromEntries(resolveConf(second, []).under(""))).toEqual({ "spark.app.name": "a", ...said, ...conf });
    const { spec } = second;
    expect([
      spec.master ?? "k8s",
      spec.mode,
      spec.mainClass,
      spec.supervise ?? false,
      (spec.arguments ?? []).map(expand),
    ]).toEqual([master, mode, "a.B", supervise, args]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
