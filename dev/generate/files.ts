// The files that are made from others, by their path in the project. A test fails when one is out of date.
import { parseAllDocuments, stringify } from "yaml";
import { crds } from "../../src/api/crd.ts";
import { SCHEMA_FILE } from "../../src/api/names.ts";
import { editorSchemaText } from "../../src/input/editor-schema.ts";
import { HELM } from "../cluster/programs.ts";
import { PROJECT_DIR } from "../paths.ts";
import { run } from "../processes.ts";
import { dashboard } from "./dashboard.ts";
import { foreseen } from "./foreseen.ts";
import { reference } from "./reference.ts";
import { troubleshooting } from "./troubleshooting.ts";
import { valuesSchema } from "./values-schema.ts";

function notice(source: string): string {
  return `Generated from ${source} by \`npm run generate\`. Do not edit.`;
}

export function filesFromSource(): Record<string, string> {
  const crdFiles = Object.entries(crds()).flatMap(([plural, crd]) => {
    const text = `# ${notice("src/api")}\n${stringify(crd, { version: "1.1", lineWidth: 120, aliasDuplicateObjects: false })}`;
    return [
      // These are applied by hand, long before the operator is replaced. Without a series, the last release takes a new job for a lost one.
      [`crds/${plural}.yaml`, text.replace(/^( +)driverInfo: \{\}\n/m, "$&$1series:\n$1  generation: 0\n")],
      // A chart can read only its own files.
      [`helm/files/crds/${plural}.yaml`, text],
    ];
  });
  const json = (value: object): string => `${JSON.stringify(value, undefined, 2)}\n`;
  return {
    ...Object.fromEntries(crdFiles),
    [`schemas/${SCHEMA_FILE}`]: editorSchemaText(),
    "helm/files/dashboard.json": json(dashboard()),
    "helm/values.schema.json": json(valuesSchema()),
    "docs/reference/troubleshooting.md": `<!-- ${notice("src/diagnosis")} -->\n\n${troubleshooting()}`,
    "docs/reference/foreseen.md": `<!-- ${notice("src/spark/foreseen")} -->\n\n${foreseen()}`,
    "docs/reference/fields.md": `<!-- ${notice("src/api and src/spark/conf/fields.ts")} -->\n\n${reference()}`,
  };
}

/** The chart's history server and the operator's flags for it, so that the demo needs no Helm. */
async function demoHistory(): Promise<string> {
  const server = { networkPolicy: { create: false }, properties: { "spark.history.fs.update.interval": "1s" } };
  const rendered = await run(
    [HELM.path("helm"), "template", "firesteel", "helm", "--namespace=firesteel-demo", "--values=-"],
    {
      cwd: PROJECT_DIR,
      input: JSON.stringify({ history: { claim: "event-logs", server } }),
    },
  );
  const all = parseAllDocuments(rendered).flatMap((document) => document.toJS() ?? []);
  const { args } = all.find(({ kind }) => kind === "Deployment").spec.template.spec.containers[0];
  const flags = args.filter((flag: string) => /^--(history|event-log)-/.test(flag));
  const objects = all.filter(({ metadata }) => metadata.name === "firesteel-history");
  return `${JSON.stringify({ notice: notice("helm/"), flags, objects }, undefined, 2)}\n`;
}

/** Needs helm, and the files above. */
export async function filesFromChart(): Promise<Record<string, string>> {
  const rendered = await run([HELM.path("helm"), "template", "firesteel", "helm", "--namespace=firesteel"], {
    cwd: PROJECT_DIR,
  });
  // kubectl delete heeds no annotation, so what must outlast the operator has a file of its own.
  const documents = rendered.split(/^(?=---$)/m);
  const file = (isKept: boolean): string =>
    `# ${notice("helm/")}\n${documents.filter((text) => text.includes("helm.sh/resource-policy: keep") === isKept).join("")}`;
  return {
    "deploy/firesteel.yaml": file(false),
    "deploy/kept/kept.yaml": file(true),
    "dev/demo/history.json": await demoHistory(),
  };
}
