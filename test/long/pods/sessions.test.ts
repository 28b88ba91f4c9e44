// spark-shell, pyspark and spark-sql in a pod.
import { stripVTControlCharacters } from "node:util";
import { describe, expect, test } from "vitest";
import { startCli } from "../../support/cli.ts";
import { makeFiles } from "../../support/dry-run.ts";
import { eventually } from "../../support/kube.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";
import { smallJobFlags } from "../../support/specs.ts";

const END_OF_INPUT = "\x04";
// Longer than a terminal's line, and with a tab, which there would ask for completion.
const AWKWARD = `a\t${"b".repeat(7573)}`;

const SHELLS = [
  {
    shell: "pyspark",
    prompt: ">>> ",
    typed: "print(sc.parallelize(range(101), 1).sum())",
    script: `for text in ["${AWKWARD}"]:\n\tprint(sc.parallelize([text]).map(len).first())\nprint("数据", 7 * 11)`,
    failing: `print(spark.conf.get("spark.sql.session.timeZone"))\nassert 1 == 2, "bo" + "om"\nprint(7 * 11)\n`,
  },
  {
    shell: "spark-shell",
    prompt: "scala> ",
    typed: "println(sc.parallelize(0 to 100, 1).reduce(_ + _))",
    script: `case class Text(value: String)
object Text { def awkward = Text("${AWKWARD}") }
val notSerializable = new Object
val lengths = sc.parallelize(Seq(Text.awkward))
\t.map(_.value.length)
if (lengths.isEmpty) println("none")
else println(lengths.first())
println("数据 " + 7 * 11)
:quit
not Scala (`,
    failing: `println(spark.conf.get("spark.sql.session.timeZone"))\nassert(1 == 2, "bo" + "om")\nprintln(7 * 11)\n`,
  },
  {
    shell: "spark-sql",
    prompt: "spark-sql (default)> ",
    typed: "SELECT sum(id) FROM range(101);",
    script: `SELECT\n\tlength('${AWKWARD}');\nSELECT concat('数据 ', 7 * 11)`,
    failing: "SELECT current_timezone();\nSELECT raise_error(concat('bo', 'om'));\nSELECT 7 * 11;\n",
  },
];

useOperator();

// JLine's escapes end in a letter, and come just before a result unless a progress bar does.
const shown = stripVTControlCharacters;

async function start(shell, version, flags, options) {
  const space = await Namespace.create(RESTRICTED);
  return { space, ...startCli([shell, ...smallJobFlags(space, version), ...flags], options) };
}

describe.for(SHELLS)("$shell", ({ shell, prompt, typed, script, failing }) => {
  test.concurrent(
    "in a terminal evaluates a line on an executor, without a stack trace, and completes at Ctrl-D",
    async ({ onTestFinished }) => {
      const { space, child, output, prints, ended } = await start(shell, "4.3.0", [], {
        onTestFinished,
        inTerminal: true,
      });
      await prints(prompt, 240_000);
      child.stdin.write(`${typed}\r`);
      await eventually(() =>
        expect(shown(output.stdout).split(/(?<![\w.-])5050\s*\n/)[1], output.stdout).toContain(prompt),
      );
      const [executor] = await space.list("pods", "spark-role=executor");
      expect(await space.log(executor.metadata.name)).toContain("Finished task");

      child.stdin.write(END_OF_INPUT);
      expect(await ended).toMatchObject({ status: 0, stdout: expect.not.stringContaining("\tat ") });
    },
  );

  test.concurrent.for(["4.3.0", "3.5.10"])(
    "of Spark %s runs a piped script from Windows as a file, to its last word",
    async (version, { onTestFinished }) => {
      const { child, ended } = await start(shell, version, ["--master=local"], { onTestFinished });
      child.stdin.end(Buffer.from(`\uFEFF${script.replaceAll("\n", "\r\n")}`, "utf16le"));
      const { status, stdout, stderr } = await ended;
      expect(status, stderr).toBe(0);
      expect(shown(stdout)).toMatch(/(?<![\w.-])7575$[^]*数据 77$/m);
    },
  );

  test.concurrent.for(["4.3.0", "3.5.10"])(
    "of Spark %s runs a piped script in the user's zone, and fails at its first error",
    async (version, { onTestFinished }) => {
      const env = { TZ: "Asia/Tokyo" };
      const { child, ended } = await start(shell, version, ["--master=local"], { onTestFinished, env });
      child.stdin.end(failing);
      const { status, stdout, stderr } = await ended;
      expect(shown(stdout), stderr).toMatch(/Asia\/Tokyo$[^]*boom/m);
      expect([status, shown(stdout)]).toEqual([1, expect.not.stringMatching(/(?<![\w.:-])77$/m)]);
    },
  );
});

test.concurrent.for([
  ["spark-shell", [], 'println("RAN")\nval = 1\n', /line 2: illegal start/],
  ["spark-shell", ["-I", "fails.scala"], 'println("RAN")\n', /fails.scala, line 2: this statement failed/],
  ["pyspark", [], 'print("RAN")\nif\n', /SyntaxError/],
] as const)(
  "%s %j runs nothing of a piped script that cannot run",
  async ([shell, flags, script, why], { onTestFinished }) => {
    const cwd = makeFiles({ "fails.scala": "val a = 0\n1 / a\n" });
    const { child, ended } = await start(shell, "4.3.0", ["--master=local", ...flags], { onTestFinished, cwd });
    child.stdin.end(script);
    const { status, stdout } = await ended;
    expect([status, stdout, stdout.includes("RAN")]).toEqual([1, expect.stringMatching(why), false]);
  },
);

test("a piped script gives the command its exit code", async ({ onTestFinished }) => {
  const { child, ended } = await start("pyspark", "4.3.0", ["--master=local"], { onTestFinished });
  child.stdin.end("exit(3)\n");
  expect(await ended).toMatchObject({ status: 3, stderr: expect.not.stringContaining("error:") });
});

test("a piped script that fails is not replaced by an empty one that succeeds", async ({ onTestFinished }) => {
  const { child, ended } = await start("pyspark", "4.3.0", ["--master=local", "--supervise"], { onTestFinished });
  child.stdin.end("exit(3)\n");
  const { status, stderr } = await ended;
  expect(stderr).toContain("an earlier attempt has used it up");
  expect(status).toBeGreaterThan(0);
});
