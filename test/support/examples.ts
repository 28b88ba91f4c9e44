// The files of examples/, on a node that is smaller than a real one.
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { parseAllDocuments } from "yaml";
import { kubectl } from "./kube.ts";
import { merge, QUICK_JVM } from "./specs.ts";

/** Default properties, so that the examples themselves stay as they are. */
export const SMALL_PODS = Object.fromEntries(
  ["driver", "executor"].flatMap((role) => [
    [`spark.kubernetes.${role}.request.cores`, "50m"],
    [`spark.${role}.defaultJavaOptions`, QUICK_JVM],
  ]),
);

/** Options for an operator that gives jobs an account, as the documented installs do. */
export function forExamples() {
  const file = join(mkdtempSync(join(tmpdir(), "defaults-")), "spark-defaults.conf");
  const lines = Object.entries(SMALL_PODS).map((entry) => entry.join("="));
  writeFileSync(file, lines.join("\n"));
  return { flags: ["--default-service-account=spark", `--default-properties=${file}`] };
}

/** `changes` go into the spec of its application. */
export function applyExample(space, name, changes?) {
  const file = `examples/${name}`;
  if (!changes) return kubectl(["-n", space.name, "apply", "-f", file]);
  const items = parseAllDocuments(readFileSync(file, "utf8"))
    .map((document) => document.toJS())
    .map((object) => (object.kind === "SparkApplication" ? merge(object, { spec: changes }) : object));
  return kubectl(["-n", space.name, "apply", "-f", "-"], { apiVersion: "v1", kind: "List", items });
}

/** The job printed this, and the page says that it does. */
export function expectAsOnPage(output, page, text) {
  expect(output).toContain(text);
  expect(readFileSync(`docs/how-to/${page}.md`, "utf8")).toContain(text);
}
