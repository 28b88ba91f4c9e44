import * as z from "zod";
import { NAME_RULE } from "./application.ts";
import { GROUP, KIND, MAX_NAME_LENGTH, PLURAL } from "./names.ts";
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

export function applicationSchema(): OpenApiSchema {
  const specRules = SPEC_RULES.map(({ cel, path, message }) => ({ rule: cel, fieldPath: path, message }));
  return {
    description: "A Spark job. Firesteel submits it, follows it, restarts it by its policy and cleans up after it.",
    type: "object",
    required: ["metadata", "spec"],
    "x-kubernetes-validations": [
      { rule: `size(self.metadata.name) <= ${MAX_NAME_LENGTH}`, message: `metadata.name ${NAME_RULE}` },
    ],
    properties: {
      apiVersion: { type: "string" },
      kind: { type: "string" },
      metadata: { type: "object" },
      spec: { ...toOpenApi(specSchema), "x-kubernetes-validations": specRules },
      status: toOpenApi(statusSchema),
    },
  };
}

const PRINTER_COLUMNS = [
  { name: "Suspend", type: "boolean", jsonPath: ".spec.suspend" },
  { name: "Status", type: "string", jsonPath: ".status.applicationState.state" },
  { name: "Attempts", type: "string", jsonPath: ".status.executionAttempts" },
  { name: "Start", type: "string", jsonPath: ".status.lastSubmissionAttemptTime" },
  { name: "Finish", type: "string", jsonPath: ".status.terminationTime" },
  { name: "Age", type: "date", jsonPath: ".metadata.creationTimestamp" },
  { name: "Reason", type: "string", jsonPath: ".status.diagnosis.reason" },
  { name: "Message", type: "string", jsonPath: ".status.diagnosis.message", priority: 1 },
  { name: "Remedy", type: "string", jsonPath: ".status.diagnosis.remedy", priority: 1 },
];

export function applicationCrd(): object {
  return {
    apiVersion: "apiextensions.k8s.io/v1",
    kind: "CustomResourceDefinition",
    metadata: {
      name: `${PLURAL}.${GROUP}`,
      annotations: { "api-approved.kubernetes.io": "unapproved, serves the API of kubeflow/spark-operator" },
    },
    spec: {
      group: GROUP,
      scope: "Namespaced",
      names: {
        kind: KIND,
        listKind: `${KIND}List`,
        plural: PLURAL,
        singular: KIND.toLowerCase(),
        shortNames: ["sparkapp"],
      },
      versions: [
        {
          name: "v1beta2",
          served: true,
          storage: true,
          subresources: { status: {} },
          additionalPrinterColumns: PRINTER_COLUMNS,
          schema: { openAPIV3Schema: applicationSchema() },
        },
      ],
    },
  };
}
