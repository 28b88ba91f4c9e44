// spark-shell, pyspark and spark-sql in a pod.
import { stripVTControlCharacters } from "node:util";
import { describe, expect, test } from "vitest";
import { startCli } from "../../support/cli.ts";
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
    script: `for text in ["${AWKWARD}"]:\n\tprint(sc.parallelize([text]).map(len).first())\n`,
  },
  {
    shell: "spark-shell",
    prompt: "scala> ",
    typed: "println(sc.parallelize(0 to 100, 1).reduce(_ + _))",
    script: `println(\n\tsc.parallelize(Seq("${AWKWARD}")).first().length)\n`,
  },
  {
    shell: "spark-sql",
    prompt: "spark-sql (default)> ",
    typed: "SELECT sum(id) FROM range(101);",
    script: `SELECT\n\tlength('${AWKWARD}');\n`,
  },
];

useOperator();

// JLine's escapes end in a letter, and come just before a result unless a progress bar does.
const shown = stripVTControlCharacters;

async function start(shell, version, flags, options) {
  const space = await Namespace.create(RESTRICTED);
  return { space, ...startCli([shell, ...smallJobFlags(space, version), ...flags], options) };
}

describe.for(SHELLS)("$shell", ({ shell, prompt, typed, script }) => {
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
    "of Spark %s runs a piped script unchanged, and completes at its end",
    async (version, { onTestFinished }) => {
      const { child, ended } = await start(shell, version, ["--master=local"], { onTestFinished });
      child.stdin.end(script);
      const { status, stdout, stderr } = await ended;
      expect(status, stderr).toBe(0);
      expect(shown(stdout)).toMatch(/(?<![\w.-])7575$/m);
    },
  );
});

test("a piped session that ends before its input does ends the command, with its exit code", async ({
  onTestFinished,
}) => {
  const { child, ended } = await start("pyspark", "4.3.0", ["--master=local"], { onTestFinished });
  child.stdin.write("exit(3)\n");
  expect(await ended).toMatchObject({ status: 3, stderr: expect.not.stringContaining("error:") });
});

test("a piped script that fails is not replaced by an empty one that succeeds", async ({ onTestFinished }) => {
  const { child, ended } = await start("pyspark", "4.3.0", ["--master=local", "--supervise"], { onTestFinished });
  child.stdin.end("exit(3)\n");
  const { status, stderr } = await ended;
  expect(stderr).toContain("an earlier attempt has used it up");
  expect(status).toBeGreaterThan(0);
});
