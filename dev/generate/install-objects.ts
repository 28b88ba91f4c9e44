// The chart's objects for `firesteel install`, which has no Helm. Names that it is to choose stand as placeholders.
import { format, resolveConfig } from "prettier";
import { parseAllDocuments } from "yaml";
import { PLACEHOLDER } from "../../src/setup/decide/names.ts";
import { HELM } from "../cluster/programs.ts";
import { PROJECT_DIR } from "../paths.ts";
import { run } from "../processes.ts";

const PATH = "src/setup/decide/chart.json";

const VALUES = {
  controller: { defaultProperties: { blank: "" }, defaultImage: PLACEHOLDER.sparkImage },
  spark: { serviceAccount: { name: PLACEHOLDER.jobAccount, default: true } },
};

export async function installObjects(): Promise<Record<string, string>> {
  const rendered = await run(
    [HELM.path("helm"), "template", "firesteel", "helm", `--namespace=${PLACEHOLDER.namespace}`, "--values=-"],
    { cwd: PROJECT_DIR, input: JSON.stringify(VALUES) },
  );
  const objects = parseAllDocuments(rendered)
    .flatMap((document) => document.toJS() ?? [])
    // The program has the schemas already.
    .map((object) => (object.kind === "CustomResourceDefinition" ? { ...object, spec: undefined } : object));
  const text = JSON.stringify({ notice: "Generated from helm/ by `npm run generate`. Do not edit.", objects });
  return { [PATH]: await format(text, { ...(await resolveConfig(`${PROJECT_DIR}/${PATH}`)), parser: "json" }) };
}
