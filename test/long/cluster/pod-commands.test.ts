// The commands of a Connect server's, a session's and an upload's pod, on real Spark under a local master.
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { afterEach, expect, test } from "vitest";
import { serverApplication } from "../../../src/connect/decide/objects.ts";
import { FILES_DIR, FINISH_COMMAND, receiveCommand } from "../../../src/spark/pod/upload.ts";
import { sumThroughConnect } from "../../support/connect-client.ts";
import { HOST, killProcesses, scratchDirectory, startCommandOf, startProcess } from "../../support/spark-process.ts";
import { submit } from "../../support/submit.ts";

afterEach(killProcesses);

test("a real PySpark client queries the Connect server", async () => {
  const { spec } = serverApplication({ metadata: { name: "sql" } } as any, {
    sparkVersion: "4.3.0",
    image: "apache/spark:4.3.0",
    server: {},
    executor: {},
  });
  await startCommandOf("4.3.0", submit({ ...JSON.parse(JSON.stringify(spec)), master: "local" })).prints(
    "Spark Connect server started",
  );
  expect(await sumThroughConnect(HOST)).toBe(5050);
});

const SESSIONS = [
  ["pyspark-shell", "print(spark.range(101).groupBy().sum().first()[0])\n"],
  ["spark-shell", "println(sc.parallelize(0 to 100).sum)\n"],
  ["spark-sql", "SELECT sum(id) FROM range(101);\n"],
];

test.for(["4.3.0", "3.5.10"].flatMap((version) => SESSIONS.map((session) => [version, ...session])))(
  "on Spark %s, %s evaluates an expression",
  async ([sparkVersion, mainApplicationFile, typed]) => {
    const session = startCommandOf(
      sparkVersion,
      submit({ sparkVersion, master: "local", mainClass: undefined, mainApplicationFile }),
    );
    session.stdin?.write(typed);
    await session.prints("5050");
  },
);

test("the upload's container takes 200 MB whole, refuses a part, and ends when it is told", async () => {
  const directory = scratchDirectory();
  const start = (command) =>
    startProcess(
      "4.3.0",
      command.map((word) => word.replaceAll(FILES_DIR, directory)),
    );
  const { command } = submit({ awaitUpload: true }).pod.spec.initContainers[0];
  const waiting = start(command.map((word) => word.replaceAll("$$", "$")));
  const bytes = randomBytes(200e6);
  const [whole, part] = [start(receiveCommand("a b/$c.jar", bytes.length)), start(receiveCommand("part", 10))];
  whole.stdin?.write(bytes);
  part.stdin?.end("short");
  expect([await whole.exited, await part.exited, readFileSync(`${directory}/a b/$c.jar`).equals(bytes)]).toEqual([
    0,
    1,
    true,
  ]);
  // Under a shell that stays, as the container's own process would.
  start(["sh", "-c", '"$@" && exec cat', "sh", ...FINISH_COMMAND]);
  expect(await waiting.exited).toBe(0);
});
