// Forms that Spark's launcher takes. test/cluster/command-lines.test.ts compares many more with Spark itself.
import { expect, test } from "vitest";
import { parseSpec } from "../../../src/input/parse.ts";
import { toCommand } from "../../../src/submit/to-command.ts";
import { dryRunIn, makeFiles } from "../../support/dry-run.ts";

const root = makeFiles({ "report.sql": "select 1" });
const HIVE = "org.apache.spark.sql.hive.thriftserver";
const JOB = "local:///job.py";

test.for<[string, object, string?]>([
  [
    `--class ${HIVE}.HiveThriftServer2`,
    { mainApplicationFile: "spark-internal", mainClass: `${HIVE}.HiveThriftServer2` },
  ],
  [
    `--class ${HIVE}.HiveThriftServer2 spark-internal --hiveconf a=b --executor-cores 2`,
    { arguments: ["--hiveconf", "a=b"], executor: { cores: 2 } },
  ],
  ["--class org.apache.spark.sql.connect.service.SparkConnectServer", { mainApplicationFile: "spark-internal" }],
  ["--class org.apache.spark.repl.Main", { mainApplicationFile: "spark-shell" }],
  [`--class ${HIVE}.SparkSQLCLIDriver`, { mainApplicationFile: "spark-sql" }],
  [
    `--class ${HIVE}.SparkSQLCLIDriver -f report.sql`,
    { mainApplicationFile: "spark-internal", arguments: ["-f", "/opt/firesteel/files/report.sql"] },
  ],
  ["pyspark-shell-main --master local", { mainApplicationFile: "pyspark-shell", master: "local" }],
  [
    "run-example --master local SparkPi 10",
    {
      mainClass: "org.apache.spark.examples.SparkPi",
      deps: { jars: ["file:///opt/spark/examples/jars/*.jar"] },
      arguments: ["10"],
    },
  ],
  [`--conf=spark.a=b=c --conf spark.b= ${JOB}`, { sparkConf: { "spark.a": "b=c", "spark.b": "" } }],
  [`--conf =a ${JOB}`, { type: "Python" }, "is left out"],
  [`--supervise=false ${JOB}`, { supervise: true }, "--supervise is on whatever its value"],
  [
    `--jars local:///a.jar --jars local:///b.jar ${JOB}`,
    { deps: { jars: ["local:///b.jar"] } },
    "only the last counts",
  ],
])("takes %s", ([words, spec, note]) =>
  expect(dryRunIn(root, words)).toMatchObject({ spec, said: note ? expect.stringContaining(note) : "" }),
);

test.for([
  ["run-example --master local", "needs the example's class"],
  ["sparkr-shell-main", "R's shell cannot be opened"],
  ["--class org.apache.spark.sql.application.ConnectRepl", "a client of a Connect server"],
  [`--dry-run=false ${JOB}`, "takes no value"],
])("refuses %s, and says why", ([words, why]) => expect(() => dryRunIn(root, words)).toThrow(why));

test.for<[string, boolean]>([
  ["--conf spark.cores.max=8", false],
  ["--total-executor-cores 8", true],
  ["--master spark://m:7077 --conf spark.cores.max=8", true],
])("%s is the field totalExecutorCores: %s, and comes back so", ([words, isField]) => {
  const { spec } = dryRunIn(root, `${words} ${JOB}`);
  expect([spec.totalExecutorCores, spec.sparkConf]).toEqual(
    isField ? [8, undefined] : [undefined, { "spark.cores.max": "8" }],
  );
  const request: any = { app: { name: "job" }, spec: (parseSpec(spec) as any).value, files: [] };
  expect(toCommand(request, [])).toContainEqual(
    isField ? ["--total-executor-cores", "8"] : ["--conf", "spark.cores.max=8"],
  );
});
