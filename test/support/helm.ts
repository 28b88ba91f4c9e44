import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseAllDocuments } from "yaml";
import { PROJECT_DIR, STATE_DIR } from "../../dev/paths.ts";
import { run } from "../../dev/processes.ts";

/** `values` go in as a values file. */
export function helm(args, values = {}) {
  const env = {
    ...process.env,
    HELM_CACHE_HOME: `${STATE_DIR}/helm`,
    HELM_CONFIG_HOME: `${STATE_DIR}/helm`,
    HELM_DATA_HOME: `${STATE_DIR}/helm`,
  };
  const takesValues = ["install", "upgrade", "template"].includes(args[0]);
  return run(["helm", ...args, ...(takesValues ? ["--values=-"] : [])], {
    cwd: PROJECT_DIR,
    env,
    input: JSON.stringify(values),
  });
}

export async function renderChart(values, release = "firesteel") {
  const documents = parseAllDocuments(await helm(["template", release, "helm", "--namespace=ops"], values));
  return documents.flatMap((document) => document.toJS() ?? []);
}

/** A user's chart of one object, installed with --wait. */
export function installAndWait(space, object, timeout = "2m") {
  const chart = mkdtempSync(join(tmpdir(), "chart-"));
  mkdirSync(join(chart, "templates"));
  writeFileSync(join(chart, "Chart.yaml"), JSON.stringify({ apiVersion: "v2", name: "job", version: "1.0.0" }));
  writeFileSync(join(chart, "templates/job.yaml"), JSON.stringify(object, undefined, 1));
  return helm(["install", "job", chart, "-n", space.name, "--wait", `--timeout=${timeout}`]);
}
