// The same jobs through Firesteel and through real spark-submit, to the real API server. No scheduler takes their pods.
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { sparkSubmit } from "../../dev/spark-submit.ts";
import { argumentsOf, CASES } from "../conformance/cases.ts";
import { differences, snapshot } from "../conformance/compare.ts";
import { KNOWN_DIFFERENCES } from "../conformance/known-differences.ts";
import { serveJobFiles } from "../support/job-files.ts";
import { Namespace, useOperator } from "../support/namespace.ts";
import { merge, MINIMAL, QUICK_JVM } from "../support/specs.ts";

useOperator();
let served;
beforeAll(async () => void (served = await serveJobFiles()));
afterAll(() => served.close());

function resolve(text, directory) {
  return text.replace(/@repository/, `${served.url}/maven`).replace(/@(job\.conf|driver\.yaml)/, `${directory}/$1`);
}

async function throughSpark(version, job, classArchive) {
  const [space, directory] = [await Namespace.create(), mkdtempSync(join(tmpdir(), "submit-"))];
  for (const [name, text] of Object.entries<string>(job.files ?? {})) writeFileSync(join(directory, name), text);
  const name = job.spec.sparkConf?.["spark.app.name"] ? [] : ["--name", "app"];
  const args = [...name, ...argumentsOf(job).map((argument) => resolve(argument, directory))];
  await sparkSubmit(version, space.name, args, `${QUICK_JVM} -Duser.home=${directory} ${classArchive}`);
  return snapshot(space).finally(() => space.close());
}

async function throughFiresteel(version, job) {
  const space = await Namespace.create();
  await space.create("configmaps", { metadata: { name: "job" }, data: job.files });
  const base = {
    ...MINIMAL,
    sparkVersion: version,
    image: `apache/spark:${version}`,
    sparkConf: { "spark.kubernetes.scheduler.name": "nobody" },
  };
  await space.submit(JSON.parse(resolve(JSON.stringify(merge(base, job.spec)), "")));
  await space.shows({ executionAttempts: 1 });
  return snapshot(space).finally(() => space.close());
}

describe.for(["4.3.0", "3.5.10"])("Spark %s", (version) => {
  // Most of a submission's time goes on loading classes, which the JVM can do once for all the cases.
  const archive = join(mkdtempSync(join(tmpdir(), "classes-")), "spark-submit.jsa");
  beforeAll(() => throughSpark(version, CASES.jvm, `-XX:ArchiveClassesAtExit=${archive}`));

  test.concurrent.for(Object.keys(CASES))("%s", async (name) => {
    const found = differences(
      await throughSpark(version, CASES[name], `-XX:SharedArchiveFile=${archive}`),
      await throughFiresteel(version, CASES[name]),
    );
    const known = Object.values(KNOWN_DIFFERENCES).flat();
    expect(found.filter((difference) => !known.some((pattern) => pattern.test(difference)))).toEqual([]);
  });
});

test("the manual's table lists exactly the differences that are allowed", () => {
  const page = readFileSync(new URL("../../docs/spark-submit.md", import.meta.url), "utf8");
  const table = page.slice(page.indexOf("## Differences from spark-submit"));
  expect(Array.from(table.matchAll(/^\| \*\*(.+?)\*\*/gm), ([, title]) => title)).toEqual(
    Object.keys(KNOWN_DIFFERENCES),
  );
});
