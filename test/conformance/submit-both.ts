// One job through real spark-submit and through the operator.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { sparkSubmit } from "../../dev/spark-submit.ts";
import { serveJobFiles } from "../support/job-files.ts";
import { Namespace } from "../support/namespace.ts";
import { merge, MINIMAL, QUICK_JVM } from "../support/specs.ts";
import { differences, snapshot } from "./compare.ts";
import { KNOWN_DIFFERENCES } from "./known-differences.ts";
import { argumentsOf } from "./options.ts";

let served;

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
  const { diagnosis } = await space.shows({ attempts: [expect.anything()] });
  if (diagnosis?.reason === "InvalidSpec") throw new Error(diagnosis.message);
  await space.shows({ executionAttempts: 1 });
  return snapshot(space).finally(() => space.close());
}

/** For a suite with an operator. Returns a function that gives a job's differences, less those that are allowed. */
export function useComparison(version) {
  // Most of a submission's time goes on loading classes, which the JVM can do once for all the cases.
  const archive = join(mkdtempSync(join(tmpdir(), "classes-")), "spark-submit.jsa");
  beforeAll(async () => {
    served = await serveJobFiles();
    await throughSpark(version, { spec: {} }, `-XX:ArchiveClassesAtExit=${archive}`);
  });
  afterAll(() => served.close());

  const known = Object.values(KNOWN_DIFFERENCES).flat();
  return async (job) => {
    const theirs = await throughSpark(version, job, `-XX:SharedArchiveFile=${archive}`);
    const found = differences(theirs, await throughFiresteel(version, job));
    return found.filter((difference) => !known.some((pattern) => pattern.test(difference, theirs)));
  };
}
