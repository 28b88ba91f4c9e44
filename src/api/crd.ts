import * as z from "zod";
import { connectSpecSchema, connectStatusSchema } from "./connect-schema.ts";
import { DEFAULT_APPLICATION_STATUS, DEFAULT_STATUS } from "./default-status.ts";
import { GROUP, KIND, MAX_NAME_LENGTH, nameRule } from "./names.ts";
import { APPLICATION, CONNECT, type Resource, SCHEDULE } from "./resources.ts";
import { scheduleSpecSchema, scheduleStatusSchema } from "./schedule-schema.ts";
import { SPEC_RULES } from "./spec-rules.ts";
import { specSchema } from "./spec-schema.ts";
import { statusSchema } from "./status-schema.ts";

export interface OpenApiSchema {
  type?: string;
  description?: string;
  properties?: Record<string, OpenApiSchema>;
  additionalProperties?: OpenApiSchema;
  items?: OpenApiSchema;
  required?: string[];
  enum?: string[];
  [keyword: string]: unknown;
}

const INT32_MAX = 2 ** 31 - 1;

function isEmpty(schema: object | undefined): boolean {
  return schema !== undefined && Object.keys(schema).length === 0;
}

/** Rewrites what zod emits into the "structural" subset of OpenAPI that Kubernetes accepts. */
function toStructural(source: OpenApiSchema): OpenApiSchema {
  const { anyOf, properties, additionalProperties, items, minimum, maximum, ...schema } = source;
  // Our only union is of an integer and a string.
  if (anyOf !== undefined) schema["x-kubernetes-int-or-string"] = true;
  if (schema.type === "integer") schema["format"] = maximum === INT32_MAX ? "int32" : "int64";
  for (const [keyword, bound] of Object.entries({ minimum, maximum })) {
    if (typeof bound === "number" && Math.abs(bound) < INT32_MAX) schema[keyword] = bound;
  }
  if (isEmpty(additionalProperties)) schema["x-kubernetes-preserve-unknown-fields"] = true;
  else if (additionalProperties) schema["additionalProperties"] = toStructural(additionalProperties);
  if (items) schema["items"] = toStructural(items);
  if (properties && !isEmpty(properties)) {
    schema["properties"] = Object.fromEntries(
      Object.entries(properties).map(([name, field]) => [name, toStructural(field)]),
    );
  }
  return schema;
}

function toOpenApi(schema: z.ZodType): OpenApiSchema {
  return toStructural(JSON.parse(JSON.stringify(z.toJSONSchema(schema, { target: "openapi-3.0", io: "input" }))));
}

function withSpecRules(spec: OpenApiSchema): OpenApiSchema {
  const rules = SPEC_RULES.map(({ cel, path, message }) => ({ rule: cel, fieldPath: path, message }));
  return { ...spec, "x-kubernetes-validations": rules };
}

function objectSchema(
  description: string,
  spec: OpenApiSchema,
  status: z.ZodType,
  maxName = MAX_NAME_LENGTH,
): OpenApiSchema {
  const message = `metadata.name ${nameRule(maxName)}`;
  return {
    description,
    type: "object",
    required: ["metadata", "spec"],
    "x-kubernetes-validations": [{ rule: `size(self.metadata.name) <= ${maxName}`, message }],
    properties: {
      apiVersion: { type: "string" },
      kind: { type: "string" },
      metadata: { type: "object" },
      spec,
      status: toOpenApi(status),
    },
  };
}

export function applicationSchema(): OpenApiSchema {
  const description =
    "A Spark job. Firesteel submits it, follows it, restarts it by its policy and cleans up after it.";
  return objectSchema(description, withSpecRules(toOpenApi(specSchema)), statusSchema);
}

export function scheduleSchema(): OpenApiSchema {
  const spec = toOpenApi(scheduleSpecSchema);
  const properties = { ...spec.properties, template: withSpecRules(spec.properties?.["template"] ?? {}) };
  return objectSchema("Starts a SparkApplication at each due time.", { ...spec, properties }, scheduleStatusSchema);
}

export function connectSchema(): OpenApiSchema {
  const maxName = MAX_NAME_LENGTH - "-server".length;
  const description = "A Spark Connect server that is kept running.";
  return objectSchema(description, toOpenApi(connectSpecSchema), connectStatusSchema, maxName);
}

const column = (name: string, jsonPath: string, type = "string"): object => ({ name, type, jsonPath });
const AGE = column("Age", ".metadata.creationTimestamp", "date");

const SCHEDULE_COLUMNS = [
  column("Schedule", ".spec.schedule"),
  column("TimeZone", ".spec.timeZone"),
  column("Suspend", ".spec.suspend", "boolean"),
  column("Last Run", ".status.lastRun", "date"),
  column("Last Run Name", ".status.lastRunName"),
  AGE,
  column("Next Run", ".status.nextRun"),
  column("Reason", ".status.reason"),
];

const CONNECT_COLUMNS = [
  column("Status", ".status.state"),
  column("Service", ".status.server.serviceName"),
  AGE,
  column("Reason", ".status.diagnosis.reason"),
];

const APPLICATION_COLUMNS = [
  column("Suspend", ".spec.suspend", "boolean"),
  column("Status", ".status.applicationState.state"),
  column("Attempts", ".status.executionAttempts"),
  column("Start", ".status.lastSubmissionAttemptTime"),
  column("Finish", ".status.terminationTime"),
  AGE,
  column("Reason", ".status.diagnosis.reason"),
  { ...column("Message", ".status.diagnosis.message"), priority: 1 },
  { ...column("Remedy", ".status.diagnosis.remedy"), priority: 1 },
];

function withDefaultStatus(schema: OpenApiSchema, kind: string): OpenApiSchema {
  const status = {
    ...schema.properties?.["status"],
    default: kind === KIND ? DEFAULT_APPLICATION_STATUS : DEFAULT_STATUS,
  };
  return { ...schema, properties: { ...schema.properties, status } };
}

function crd(
  { apiVersion, kind, plural }: Resource,
  shortName: string,
  schema: OpenApiSchema,
  columns: object[],
): object {
  return {
    apiVersion: "apiextensions.k8s.io/v1",
    kind: "CustomResourceDefinition",
    metadata: {
      name: `${plural}.${GROUP}`,
      annotations: { "api-approved.kubernetes.io": "unapproved, serves the API of kubeflow/spark-operator" },
    },
    spec: {
      group: GROUP,
      scope: "Namespaced",
      names: { kind, listKind: `${kind}List`, plural, singular: kind.toLowerCase(), shortNames: [shortName] },
      versions: [
        {
          name: apiVersion.slice(GROUP.length + 1),
          served: true,
          storage: true,
          subresources: { status: {} },
          additionalPrinterColumns: columns,
          schema: { openAPIV3Schema: withDefaultStatus(schema, kind) },
        },
      ],
    },
  };
}

/** By their plural. */
export function crds(): Record<string, object> {
  return {
    [APPLICATION.plural]: crd(APPLICATION, "sparkapp", applicationSchema(), APPLICATION_COLUMNS),
    [SCHEDULE.plural]: crd(SCHEDULE, "scheduledsparkapp", scheduleSchema(), SCHEDULE_COLUMNS),
    [CONNECT.plural]: crd(CONNECT, "sparkconn", connectSchema(), CONNECT_COLUMNS),
  };
}
