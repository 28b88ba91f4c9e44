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
