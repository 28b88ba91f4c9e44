// What holds between the parts of a submission.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { REPORT_MARK } from "../../../src/application/decide/remote-report.ts";
import { parseSpec } from "../../../src/input/parse.ts";
import { NO_ID, TRIAL } from "../../../src/job/resolve.ts";
import { checkJob } from "../../../src/spark/checks/job.ts";
import { toObjects } from "../../../src/spark/objects/objects.ts";
import { resolveOptions } from "../../../src/spark/options/options.ts";
import { buildPods } from "../../../src/spark/pod/pods.ts";
import { FINISH_COMMAND } from "../../../src/spark/pod/upload.ts";
import { deriveProperties } from "../../../src/spark/properties/derive.ts";
import { CASES } from "../../conformance/cases.ts";
import { merge, MINIMAL } from "../../support/specs.ts";
import { submit } from "../../support/submit.ts";

const SPECS = {
  ...Object.fromEntries(Object.entries(CASES).map(([name, { spec }]) => [name, spec])),
  standalone: { master: "spark://master:7077", supervise: true },
  yarn: { master: "yarn", hadoopConfigMap: "hadoop", awaitUpload: true },
  gang: { batchScheduler: "volcano" },
};

function unchangedBy(stage, ...inputs) {
  const print = () => JSON.stringify(inputs, (key, value) => (key === "conf" ? value.settings() : value));
  const before = print();
  const output = stage(...inputs);
  expect(print(), stage.name).toBe(before);
  return output;
}

test("no stage changes its input", () => {
  for (const changes of Object.values(SPECS)) {
    const { value: spec }: any = parseSpec(merge(MINIMAL, changes));
    const request = { ...TRIAL, app: { name: "app", namespace: "jobs", uid: NO_ID }, spec, files: [] };
    const job = [resolveOptions, checkJob, deriveProperties].reduce(
      (input, stage) => unchangedBy(stage, input),
      request,
    );
    unchangedBy(toObjects, job, unchangedBy(buildPods, job));
  }
});

test("the Java and the shell agree with the operator on the words that they share", () => {
  const source = (path) => readFileSync(`src/spark/${path}`, "utf8");
  const tag = Object.keys(submit(SPECS.standalone).conf).find((key) => key.startsWith("spark.firesteel."));
  expect(source("managers/java/standalone/MasterRpc.java")).toContain(`"${tag}=" + tag`);
  expect(source("managers/java/Follower.java")).toContain(`println("${REPORT_MARK}" + json)`);
  expect(source("pod/scripts/await-upload.sh")).toContain(`"$0/${FINISH_COMMAND.at(-1).split("/").at(-1)}"`);
});
