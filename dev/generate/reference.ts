// docs/reference/fields.md, from the same descriptions that `kubectl explain` prints, and from the table of fields.
import { applicationSchema, connectSchema, type OpenApiSchema, scheduleSchema } from "../../src/api/crd.ts";
import { FIELDS } from "../../src/spark/conf/fields.ts";
import { PLAINER } from "./plainer-fields.ts";

const APPLICATION = `# SparkApplication

This page lists every field of Firesteel's three kinds of object: \`SparkApplication\`, [\`ScheduledSparkApplication\`](#scheduledsparkapplication) and [\`SparkConnect\`](#sparkconnect). [The manual's list of terms](../README.md#terms) explains Kubernetes' words.

A \`SparkApplication\` describes one Spark job. You write its \`spec\`, and Firesteel writes its \`status\`.

\`\`\`yaml
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: pi
spec:
  type: Python
  sparkVersion: 4.3.0
  image: apache/spark:4.3.0
  mainApplicationFile: local:///opt/spark/examples/src/main/python/pi.py
  executor:
    instances: 2
    memory: 2g
\`\`\`

In the tables, a dot means nesting, so \`deps.jars\` is the field \`jars\` inside \`deps\`. \`[]\` stands for each item of a list, and \`*\` for each key of a map.

In kubectl, the short name of this kind is \`sparkapp\`. \`kubectl explain sparkapp.spec\` describes the same fields in your terminal. [Submission](submission.md#which-setting-wins) says which setting wins if you set a value in two places. [Life cycle](life-cycle.md#edits) says which edits restart a job.
`;

const SCHEDULE = `# ScheduledSparkApplication

A \`ScheduledSparkApplication\` starts a job at set times. Its \`apiVersion\` is \`sparkoperator.k8s.io/v1beta2\`, and its short name in kubectl is \`scheduledsparkapp\`. Its \`spec.template\` takes the same fields as the \`spec\` of a \`SparkApplication\`. [Schedules](schedules.md) has the rules and examples.
`;

const CONNECT = `# SparkConnect

A \`SparkConnect\` keeps a Spark Connect server running. Its \`apiVersion\` is \`sparkoperator.k8s.io/v1alpha1\`, and its short name in kubectl is \`sparkconn\`. [Spark Connect](connect.md) has the rules and examples.
`;

function typeOf(schema: OpenApiSchema): string {
  if (schema.enum) return schema.enum.map((value) => `\`${value}\``).join(", ");
  if (schema["x-kubernetes-int-or-string"]) return "string or integer";
  if (schema.items) return `list of ${typeOf(schema.items)}`;
  if (schema.additionalProperties) return `map of ${typeOf(schema.additionalProperties)}`;
  return schema.type ?? "";
}

function escapeCell(text: string): string {
  return text.replace(/[|*<[]/g, "\\$&");
}

/** Kubernetes' own types, which have no descriptions of ours, stay one row each. */
function fieldsOf(schema: OpenApiSchema, prefix = ""): [path: string, type: string, description: string][] {
  return Object.entries(schema.properties ?? {}).flatMap(([name, field]) => {
    if (field.description === undefined) return [];
    const required = schema.required?.includes(name) ? ", required" : "";
    const suffix = field.items ? "[]" : field.additionalProperties ? ".*" : "";
    const inner = fieldsOf(field.items ?? field.additionalProperties ?? field, `${prefix}${name}${suffix}.`);
    return [[prefix + name, typeOf(field) + required, field.description], ...inner];
  });
}

function rows(schema: OpenApiSchema, plainer: Record<string, string>): string[] {
  const fields = fieldsOf(schema);
  const unknown = Object.keys(plainer).filter((path) => !fields.some(([known]) => known === path));
  if (unknown.length > 0) throw new Error(`plainer-fields.ts names fields that do not exist: ${unknown.join(", ")}`);
  return fields.map(([path, type, own]) => `| \`${path}\` | ${type} | ${plainer[path] ?? escapeCell(own)} |`);
}

function section(title: string, lines: string[]): string {
  return [`## ${title}`, "", "| Field | Type | Meaning |", "| --- | --- | --- |", ...lines, ""].join("\n");
}

function propertySection(): string {
  const lines = FIELDS.map(({ path, key, option }) => {
    const property = key.endsWith(".") ? `${key}NAME` : key;
    return `| \`${path}\` | \`${property}\` | ${option ? `\`${option}\`` : ""} |`;
  });
  const head = ["| Field | Spark property | Option of `firesteel submit` |", "| --- | --- | --- |"];
  const introduction = "Each of these fields sets a Spark property. Some also have an option on the command line.";
  return ["## Fields that are Spark properties", "", introduction, "", ...head, ...lines, ""].join("\n");
}

export function reference(): string {
  const { spec = {}, status = {} } = applicationSchema().properties ?? {};
  const driver = rows(spec.properties?.["driver"] ?? {}, { ...PLAINER.role, ...PLAINER.driver });
  const executor = rows(spec.properties?.["executor"] ?? {}, PLAINER.role);
  return [
    APPLICATION,
    section(
      "spec",
      rows(spec, PLAINER.spec).filter((row) => !/^\| `(driver|executor)\./.test(row)),
    ),
    section(
      "spec.driver and spec.executor",
      driver.filter((row) => executor.includes(row)),
    ),
    section(
      "spec.driver only",
      driver.filter((row) => !executor.includes(row)),
    ),
    section(
      "spec.executor only",
      executor.filter((row) => !driver.includes(row)),
    ),
    propertySection(),
    section("status", rows(status, PLAINER.status)),
    SCHEDULE,
    section(
      "Schedule fields",
      rows(scheduleSchema(), PLAINER.schedule).filter(
        (row) => !/^\| `(spec\.template|status\.conditions\[\])\./.test(row),
      ),
    ),
    CONNECT,
    section(
      "Server fields",
      rows(connectSchema(), PLAINER.connect).filter((row) => !row.includes("conditions[].")),
    ),
  ].join("\n");
}
