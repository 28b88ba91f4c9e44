// What `firesteel init` writes, applied unchanged and run on real pods.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { JAVA_HOME } from "../../../dev/cluster/layers.ts";
import { sparkHome } from "../../../dev/cluster/spark-layers.ts";
import { run } from "../../../dev/processes.ts";
import { cli } from "../../support/cli.ts";
import { makeFiles } from "../../support/dry-run.ts";
import { kubectl } from "../../support/kube.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";

const SCRIPT = `from pyspark.sql import SparkSession
import squares
print("größer:", SparkSession.builder.getOrCreate().sparkContext.range(4).map(squares.of).sum())
`;
const JAVA = `package demo;
public class Count {
  public static void main(String[] args) {
    var spark = org.apache.spark.sql.SparkSession.builder().getOrCreate();
    System.out.println("rows: " + spark.range(7).count());
    spark.stop();
  }
}`;
const SCALA = `package demo
object Count {
  def main(args: Array[String]): Unit =
    org.apache.spark.sql.SparkSession.builder().getOrCreate().range(7).select("id").show()
}`;

useOperator({ flags: ["--default-service-account=spark"] });
let space;
beforeEach(async () => void (space = await Namespace.create(RESTRICTED)));
afterEach(() => space.close());

async function init(cwd, ...words) {
  const { status, stdout, stderr } = await cli(["init", ...words], { cwd });
  expect(status, stderr).toBe(0);
  return { stdout, stderr };
}

async function logOfRun(cwd, name) {
  await kubectl(["-n", space.name, "apply", "-f", join(cwd, `${name}.yaml`)]);
  const { stdout } = await cli(["logs", "-f", name, "-n", space.name]);
  await space.reaches("COMPLETED", name);
  return stdout;
}

test("a script from Windows, with a module that its executor needs and that must go into a Secret", async () => {
  const cwd = makeFiles({
    "Daily Sum.py": Buffer.from(`\uFEFF${SCRIPT.replaceAll("\n", "\r\n")}`, "utf16le"),
    "squares.py": "import powers\npassword = 'made-up-for-this-test'\ndef of(n): return powers.of(n, 2)\n",
    "powers.py": "def of(n, power): return n ** power\n",
  });
  const [, words = ""] = /kubectl (create secret .*)/.exec((await init(cwd)).stderr) ?? [];
  await kubectl(["-n", space.name, ...words.split(" ").map((word) => word.replace(/=(?=[^=]+$)/, `=${cwd}/`))]);
  expect(readFileSync(join(cwd, "daily-sum.yaml"), "utf8")).not.toContain("made-up");
  expect(await logOfRun(cwd, "daily-sum")).toContain("größer: 14");
});

test("a small jar", async () => {
  const cwd = makeFiles({ "Count.java": JAVA });
  const classPath = `${sparkHome("3.5.10")}/jars/*`;
  await run([join(JAVA_HOME, "bin/javac"), "--release=11", "-proc:none", "-cp", classPath, "-d", ".", "Count.java"], {
    cwd,
  });
  await run([join(JAVA_HOME, "bin/jar"), "--create", "--file=count-1.0.jar", "--main-class=demo.Count", "demo"], {
    cwd,
  });
  expect((await init(cwd)).stderr).not.toContain("to do");
  expect(await logOfRun(cwd, "count")).toContain("rows: 7");
});

test.for(["3.5.10", "4.3.0"] as const)("a jar from the Scala compiler of Spark %s gets that Spark", async (version) => {
  const cwd = makeFiles({ "Count.scala": SCALA });
  const scalac = ["-cp", `${sparkHome(version)}/jars/*`, "scala.tools.nsc.Main", "-usejavacp"];
  await run([join(JAVA_HOME, "bin/java"), ...scalac, "-d", "job.jar", "Count.scala"], { cwd });
  // Scala 2.12 leaves the jar's manifest empty.
  const { stdout } = await init(cwd, "--class=demo.Count", "--output=-");
  expect(parseAllDocuments(stdout)[0].toJS().spec).toMatchObject({
    type: "Scala",
    mainClass: "demo.Count",
    image: `apache/spark:${version}`,
  });
});
