// Executors that fail for want of something which the manifest gives the driver alone.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { merge } from "../../support/specs.ts";
import { mounted, OLD, withFiles, withVariable } from "../parts.ts";

const IN_A_TASK = (code) => `spark.sparkContext.parallelize([1], 1).map(lambda row: ${code}).collect()`;
const RATES = { "rates.py": "def of(row): return row\n" };

export default {
  "variable-of-the-driver-only": {
    python: IN_A_TASK(`os.environ["REGION"]`),
    spec: withVariable("REGION", "north"),
    executors: 1,
    reason: "ProgramFailed",
    message: /KeyError: 'REGION'/,
    remedy: /^Only the driver has the variable REGION\. Set REGION in spec\.executor\.env too\.$/,
  },
  "mount-of-the-driver-only": {
    python: IN_A_TASK(`open("/etc/rates/today.csv").read()`),
    spec: ({ space }) => withFiles(space, "/etc/rates", { "today.csv": "1,2" }),
    executors: 1,
    on: OLD,
    reason: "ProgramFailed",
    message: /FileNotFoundError.*\/etc\/rates\/today\.csv/,
    remedy: /^Only the driver has a volume at \/etc\/rates\. Mount it in spec\.executor\.configMaps too\.$/,
  },
  "main-jar-on-a-mount-of-the-driver-only": {
    java: `sc.parallelize(List.of(1), 1).map(amount -> amount * 100).collect();`,
    spec: async ({ space, files, version }) => {
      const jar = readFileSync(join(files.root, `main-jar-on-a-mount-of-the-driver-only_${version}`, "main.jar"));
      await space.create("configmaps", {
        metadata: { name: "jar" },
        binaryData: { "main.jar": jar.toString("base64") },
      });
      return { ...mounted("/code", { configMap: { name: "jar" } }), mainApplicationFile: "local:///code/main.jar" };
    },
    executors: 1,
    // Spark 4.3 gets over it.
    on: OLD,
    goesOn: true,
    reason: "ExecutorsFailing",
    message: /NoSuchFileException: \/code\/main\.jar/,
    remedy: /^Only the driver has a volume at \/code\. Mount it in spec\.executor\.volumeMounts too\./,
  },
  "agent-on-a-mount-of-the-driver-only": {
    python: `spark.range(1).count()`,
    spec: async ({ space }) =>
      merge(await withFiles(space, "/tools", { "agent.jar": "" }), {
        executor: { javaOptions: "-javaagent:/tools/agent.jar" },
      }),
    executors: 1,
    goesOn: true,
    reason: "ExecutorsFailing",
    message: /\/tools\/agent\.jar/,
    remedy: /^Only the driver has a volume at \/tools\. Mount it in spec\.executor\.configMaps too\.$/,
  },
  "scratch-volume-that-executors-cannot-write": {
    python: `spark.range(1).count()`,
    spec: {
      volumes: [{ name: "spark-local-dir-1", emptyDir: {} }],
      executor: { volumeMounts: [{ name: "spark-local-dir-1", mountPath: "/scratch", readOnly: true }] },
    },
    executors: 1,
    goesOn: true,
    reason: "ExecutorsFailing",
    message: /scratch/,
    remedy: /spec\.executor\.podSecurityContext\.fsGroup/,
  },
  "python-path-of-the-driver-only": {
    python: `
      import rates
      ${IN_A_TASK("rates.of(row)")}`,
    spec: async ({ space }) => merge(await withFiles(space, "/code", RATES), withVariable("PYTHONPATH", "/code")),
    executors: 1,
    reason: "DependencyMissing",
    message: /executors lack the Python module rates/,
    remedy: /^Only the driver has the variable PYTHONPATH\. .*spec\.executor\.env.*\/code.*spec\.executor\.configMaps/,
  },
};
