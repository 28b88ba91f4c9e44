// The fields of the Kubernetes types that a manifest embeds, cut from the API server's OpenAPI document.
import type { KubernetesTypes } from "../../src/input/shapes.ts";

interface Definition {
  $ref?: string;
  type?: string;
  format?: string;
  items?: Definition;
  additionalProperties?: Definition;
  properties?: Record<string, Definition>;
}

export interface OpenApi {
  definitions: Record<string, Definition>;
}

const ROOTS = ["io.k8s.api.core.v1.PodTemplateSpec", "io.k8s.api.core.v1.Service"];

/** They are strings to OpenAPI, and take numbers too. */
const SCALARS = new Map([
  ["Quantity", "quantity"],
  ["IntOrString", "intOrString"],
]);

export function kubernetesTypes({ definitions }: OpenApi): KubernetesTypes {
  const types: KubernetesTypes = {};

  function addType(fullName: string): string {
    const name = fullName.slice(fullName.lastIndexOf(".") + 1);
    const { properties, ...rest } = definitions[fullName] ?? {};
    if (properties === undefined) return SCALARS.get(name) ?? typeOf(rest);
    types[name] ??= Object.fromEntries(Object.entries(properties).map(([field, type]) => [field, typeOf(type)]));
    return name;
  }

  function typeOf({ $ref, type, format, items, additionalProperties }: Definition): string {
    if ($ref) return addType($ref.replace("#/definitions/", ""));
    if (items) return `${typeOf(items)}[]`;
    if (additionalProperties) return `${typeOf(additionalProperties)}{}`;
    if (type === "integer") return format ?? "int64";
    return type === "string" || type === "boolean" ? type : "any";
  }

  ROOTS.forEach(addType);
  return Object.fromEntries(Object.entries(types).sort(([a], [b]) => (a < b ? -1 : 1)));
}
