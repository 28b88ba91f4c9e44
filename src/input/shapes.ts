// Which fields there are, and where: our schemas and the Kubernetes types in them, as one tree.
import * as z from "zod";
import { KUBERNETES_TYPE } from "../api/pod-schema.ts";
import table from "./kubernetes-types.json" with { type: "json" };

/** By type and field: a scalar's name or a type's, with [] after it for a list and {} for a map. */
export type KubernetesTypes = Record<string, Record<string, string>>;

export const KUBERNETES_VERSION = table.version;
const TYPES: KubernetesTypes = table.types;

export interface ObjectShape {
  kind: "object";
  fields: Map<string, Shape>;
  /** Unset for an object of our own. */
  kubernetesType?: string;
}

export type Shape = ObjectShape | { kind: "list" | "map"; of: Shape } | { kind: "scalar"; type: string };

const known = new Map<string | object, Shape>();

function remembered(key: string | object, make: () => Shape): Shape {
  const shape = known.get(key) ?? make();
  known.set(key, shape);
  return shape;
}

function fieldShapes<T>(fields: Record<string, T>, toShape: (field: T) => Shape): Map<string, Shape> {
  return new Map(Object.entries(fields).map(([name, field]) => [name, toShape(field)]));
}

export function kubernetesShape(type: string): Shape {
  return remembered(type, () => {
    if (/\W$/.test(type)) return { kind: type.endsWith("[]") ? "list" : "map", of: kubernetesShape(type.slice(0, -2)) };
    const fields = TYPES[type];
    if (fields === undefined) return { kind: "scalar", type };
    return { kind: "object", fields: fieldShapes(fields, kubernetesShape), kubernetesType: type };
  });
}

/** Our own scalars are of any type here, because the schema itself checks them. */
export function shapeOf(schema: z.core.$ZodType): Shape {
  return remembered(schema, () => {
    const embeddedType = KUBERNETES_TYPE.get(schema);
    if (embeddedType) return kubernetesShape(embeddedType);
    if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault) return shapeOf(schema.unwrap());
    if (schema instanceof z.ZodArray) return { kind: "list", of: shapeOf(schema.element) };
    if (schema instanceof z.ZodRecord) return { kind: "map", of: shapeOf(schema.valueType) };
    if (schema instanceof z.ZodObject && schema.def.catchall === undefined)
      return { kind: "object", fields: fieldShapes(schema.shape, shapeOf) };
    return { kind: "scalar", type: "any" };
  });
}
