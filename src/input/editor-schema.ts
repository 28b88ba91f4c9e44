// A JSON Schema of our three kinds. Unlike the CRDs it names every field, so that an editor flags a misspelt one.
import { applicationSchema, connectSchema, type OpenApiSchema, scheduleSchema } from "../api/crd.ts";
import { connectSpecSchema } from "../api/connect-schema.ts";
import { GROUP } from "../api/names.ts";
import { APPLICATION, CONNECT, SCHEDULE } from "../api/resources.ts";
import { scheduleSpecSchema } from "../api/schedule-schema.ts";
import { specSchema } from "../api/spec-schema.ts";
import type { Fields } from "../text/json.ts";
import { kubernetesShape, type ObjectShape, type Shape, shapeOf } from "./shapes.ts";

const KINDS = [
  { ...APPLICATION, crd: applicationSchema, spec: specSchema },
  { ...SCHEDULE, crd: scheduleSchema, spec: scheduleSpecSchema },
  { ...CONNECT, crd: connectSchema, spec: connectSpecSchema },
];

const TYPES_OF_SCALAR: Record<string, string[]> = {
  string: ["string"],
  boolean: ["boolean"],
  int32: ["integer"],
  int64: ["integer"],
  intOrString: ["integer", "string"],
  quantity: ["number", "string"],
};
const KEPT_KEYWORDS = ["description", "enum", "pattern", "minLength", "maxLength", "minItems", "maxItems", "default"];

function mapValues<T, U>(entries: Iterable<[string, T]>, change: (value: T, name: string) => U): Record<string, U> {
  return Object.fromEntries(Array.from(entries, ([name, value]) => [name, change(value, name)]));
}

/** Adds the types that it refers to to `definitions`. Null is of every type, as it is to the API server. */
function fromKubernetes(shape: Shape, definitions: Fields): Fields {
  if (shape.kind === "scalar") {
    const types = TYPES_OF_SCALAR[shape.type];
    return types ? { type: [...types, "null"] } : {};
  }
  if (shape.kind === "object") return refer(shape, definitions);
  const of = fromKubernetes(shape.of, definitions);
  return shape.kind === "list"
    ? { type: ["array", "null"], items: of }
    : { type: ["object", "null"], additionalProperties: of };
}

function refer({ kubernetesType = "", fields }: ObjectShape, definitions: Fields): Fields {
  definitions[kubernetesType] ??= {
    type: ["object", "null"],
    properties: mapValues(fields, (field) => fromKubernetes(field, definitions)),
    additionalProperties: false,
  };
  return { $ref: `#/definitions/${kubernetesType}` };
}

/** Draft 7 gives an exclusive bound as a number, where OpenAPI has a switch beside the bound. */
function boundsOf({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: OpenApiSchema): Fields {
  return {
    [exclusiveMinimum ? "exclusiveMinimum" : "minimum"]: minimum,
    [exclusiveMaximum ? "exclusiveMaximum" : "maximum"]: maximum,
  };
}

/** The CRD has the descriptions and the limits, and the shape knows where a type is Kubernetes' own. */
function fromCrd(crd: OpenApiSchema, shape: Shape | undefined, definitions: Fields, isOptional = false): Fields {
  const { description, properties, items, additionalProperties, required } = crd;
  // In draft 7, what stands beside a $ref is ignored.
  if (shape?.kind === "object" && shape.kubernetesType)
    return { description, allOf: [refer(shape, definitions)], required };

  const types = crd["x-kubernetes-int-or-string"] ? ["integer", "string"] : [crd.type ?? []].flat();
  const inner = shape?.kind === "list" || shape?.kind === "map" ? shape.of : undefined;
  const toField = (field: OpenApiSchema, name: string): Fields =>
    fromCrd(
      field,
      shape?.kind === "object" ? shape.fields.get(name) : undefined,
      definitions,
      !required?.includes(name),
    );
  const isClosed = properties !== undefined && !crd["x-kubernetes-preserve-unknown-fields"];
  return {
    ...Object.fromEntries(KEPT_KEYWORDS.map((keyword) => [keyword, crd[keyword]])),
    // The API server drops a field that is left empty. For a choice, an editor would then offer null.
    type: types.length === 0 ? undefined : [...types, ...(isOptional && !crd.enum ? ["null"] : [])],
    ...boundsOf(crd),
    required,
    properties: properties && mapValues(Object.entries(properties), toField),
    items: items && fromCrd(items, inner, definitions),
    additionalProperties: additionalProperties
      ? fromCrd(additionalProperties, inner, definitions, true)
      : isClosed
        ? false
        : undefined,
  };
}

/** It has nothing to say of other kinds, such as a ConfigMap in the same file. */
function editorSchema(): Fields {
  const definitions: Fields = {};
  for (const { apiVersion, kind, crd, spec } of KINDS) {
    const { description, properties } = crd();
    definitions[kind] = {
      description,
      type: "object",
      required: ["apiVersion", "metadata", "spec"],
      properties: {
        apiVersion: { const: apiVersion },
        kind: { const: kind },
        metadata: fromKubernetes(kubernetesShape("ObjectMeta"), definitions),
        spec: fromCrd(properties?.["spec"] ?? {}, shapeOf(spec), definitions),
        status: { description: "Only the operator writes it." },
      },
      additionalProperties: false,
    };
  }
  const when = (field: string, value: Fields, consequence: Fields): Fields => ({
    if: { type: "object", required: [field], properties: { [field]: value } },
    then: consequence,
  });
  const ofOurGroup = { type: "string", pattern: `^${GROUP.replaceAll(".", "\\.")}/` };
  const ourKinds = {
    type: "object",
    required: ["kind"],
    properties: { kind: { enum: KINDS.map(({ kind }) => kind) } },
  };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    $comment: "Generated by `firesteel schema`. Do not edit.",
    title: "Firesteel",
    allOf: [
      when("apiVersion", ofOurGroup, ourKinds),
      ...KINDS.map(({ kind }) => when("kind", { const: kind }, { $ref: `#/definitions/${kind}` })),
    ],
    definitions,
  };
}

export function editorSchemaText(): string {
  return `${JSON.stringify(editorSchema(), undefined, 2)}\n`;
}
