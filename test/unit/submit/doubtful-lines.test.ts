import { expect, test } from "vitest";
import { findDoubtfulLines } from "../../../src/spark/conf/doubtful-lines.ts";
import { readPropertiesFile } from "../../../src/spark/conf/properties-files.ts";
import { dryRunIn, makeFiles } from "../../support/dry-run.ts";

const doubts = (text) => findDoubtfulLines(readPropertiesFile(Buffer.from(`# First\n${text}\n`), "job.conf"));

test.for([
  ["spark.a hunter2 # small", "a comment needs a line of its own"],
  ["spark.a=hunter2\t// small", "a comment needs a line of its own"],
  ['spark.a "hunter2"', "includes its quotes"],
  ["spark.a='hunter2 b',", "includes its quotes"],
  ["spark.a “hunter2”", "includes its quotes"],
  ["spark.a=hunter2;", "semicolon at its end"],
  ["spark.a == hunter2", "a second = sign"],
  ["spark.a=hunter2 \\\n  spark.b=2", "another property"],
  ["spark.a ${HOME}/hunter2", "no shell expands"],
  ["--conf spark.a=hunter2", 'its key is "--conf"'],
  ["export spark.a=hunter2", 'its key is "export"'],
  ["SET spark.a=hunter2;", 'its key is "SET"'],
  ["--name hunter2", "write its property"],
  ['"spark.a": "hunter2",', "quotes are part of its key"],
  ["spark.a\u00A0hunter2", "U+00A0"],
  ["spark.a hunter2\u00A0", "U+00A0"],
  ["\u200Bspark.a hunter2", "U+200B"],
])("%j draws a warning that does not show the value", ([text, message]) => {
  expect(doubts(text)).toEqual([{ path: "job.conf, line 2", message: expect.stringContaining(message) }]);
  expect(JSON.stringify(doubts(text))).not.toContain("hunter2");
});

test.for([
  "spark.archives env.tar.gz#environment",
  'spark.driver.extraJavaOptions "-Da=b c" "-Dspark.d=e"',
  'spark.kafka.sasl.jaas.config a.Module required username="u";',
  "spark.a ${env:HOME}/${spark.b}",
  "spark.executor.extraClassPath $PWD/a.jar",
  "spark.a https://h.test//b",
  "spark.a",
])("%j draws none", (text) => expect(doubts(text)).toEqual([]));

test("submit keeps such values as Spark does, and warns once of each line", () => {
  const root = makeFiles({ "job.conf": 'spark.a 64 # small\nspark.b "zstd"\n--conf spark.c=1\n' });
  const { spec, said } = dryRunIn(root, "--properties-file job.conf local:///job.py");
  expect(spec.sparkConf).toEqual({ "spark.a": "64 # small", "spark.b": '"zstd"' });
  expect(said).toMatch(/^job.conf, line 1: .*comment.*\njob.conf, line 2: .*quotes.*\njob.conf, line 3: .*word$/);
});

test("a refusal of such a value tells the likely cause", () => {
  const root = makeFiles({ "job.conf": "spark.executor.memory 2g # enough" });
  expect(() => dryRunIn(root, "--properties-file job.conf local:///job.py")).toThrow(
    /must be a size.*a line of its own/,
  );
});
