// What a schema lets pass: names that are no fields, and wrong types inside Kubernetes' own objects.
import { isMap } from "../text/json.ts";
import { findHint, type Level } from "./hints.ts";
import { pathTo, type Problem, quote } from "./problem.ts";
import { KUBERNETES_VERSION, type ObjectShape, type Shape } from "./shapes.ts";

export interface Fault extends Problem {
  kind: "unknownName" | "wrongType";
  /** Of the object that has the field. Unset for an object of our own. */
  kubernetesType: string | undefined;
  field: string;
  /** For an unknown name: what was probably meant. */
  hint?: string;
}

/** Of each kind. A hint costs a search of the whole schema. */
const MAX_FAULTS = 50;

const QUANTITY = /^\s*[+-]?(?=[\d.])\d*\.?\d*([KMGTPE]i|[numkMGTPE]|[eE][+-]?\d+)?\s*$/;

function isInteger(value: unknown, bits: number): boolean {
  return typeof value === "number" && Number.isInteger(value) && value >= -(2 ** (bits - 1)) && value < 2 ** (bits - 1);
}

const SCALARS: Record<string, [fits: (value: unknown) => boolean, expected: string]> = {
  string: [(value) => typeof value === "string", "a string"],
  boolean: [(value) => typeof value === "boolean", "true or false"],
  int32: [(value) => isInteger(value, 32), "a whole number of 32 bits"],
  int64: [(value) => isInteger(value, 64), "a whole number"],
  intOrString: [(value) => typeof value === "string" || isInteger(value, 32), "a whole number or a string"],
  quantity: [
    (value) => typeof value === "number" || (typeof value === "string" && QUANTITY.test(value)),
    "a Kubernetes quantity such as 2, 500m or 4Gi",
  ],
};

/** What the value should be, if it is not. */
function findExpected(value: unknown, shape: Shape): string | undefined {
  if (shape.kind === "list") return Array.isArray(value) ? undefined : "a list";
  if (shape.kind !== "scalar") return isMap(value) ? undefined : "a map";
  const [fits, expected] = SCALARS[shape.type] ?? [];
  if (fits === undefined || fits(value)) return undefined;
  if (shape.type === "string" && typeof value !== "object") return `${expected}: put the value in quotes`;
  const isQuoted =
    typeof value === "string" && /^(\d+|true|false)$/.test(value) && fits(JSON.parse(value.replace(/^0+\B/, "")));
  return isQuoted ? `${expected}: take the quotes off` : expected;
}

/** Null is of every type, as it is to the API server. `rootPath` is where `root` stands in its manifest. */
export function findFaults(root: unknown, rootShape: Shape, rootPath: string): Fault[] {
  const faults: Fault[] = [];
  const counts = { unknownName: 0, wrongType: 0 };
  // Paths are spelt out for faults alone, which keeps a sound spec cheap.
  const keys: (string | number)[] = [];
  const trail: { shape: ObjectShape; depth: number }[] = [];
  const pathAt = (depth: number): string => keys.slice(0, depth).reduce<string>(pathTo, rootPath);

  function addUnknownName(field: string, value: unknown, { kubernetesType }: ObjectShape): void {
    if (counts.unknownName++ >= MAX_FAULTS) return;
    const levels: Level[] = trail.map(({ shape, depth }) => ({ shape, path: pathAt(depth) }));
    const message = kubernetesType
      ? `is not a field of ${kubernetesType} in Kubernetes ${KUBERNETES_VERSION}`
      : "is not a field";
    const hint = findHint(field, value, levels);
    faults.push({ kind: "unknownName", path: pathAt(keys.length), message, kubernetesType, field, hint });
  }

  function addWrongType(value: unknown, expected: string): void {
    const owner = trail.at(-1);
    // The schema has spoken of our own.
    if (owner?.shape.kubernetesType === undefined || counts.wrongType++ >= MAX_FAULTS) return;
    const [path, field] = [pathAt(keys.length), String(keys[owner.depth])];
    const message = `${quote(path, value)} must be ${expected}`;
    faults.push({ kind: "wrongType", path, message, kubernetesType: owner.shape.kubernetesType, field });
  }

  function visit(value: unknown, shape: Shape): void {
    if (value === null || value === undefined) return;
    const expected = findExpected(value, shape);
    if (expected) return addWrongType(value, expected);
    if (shape.kind === "scalar") return;
    if (shape.kind === "object") trail.push({ shape, depth: keys.length });
    for (const [key, child] of Object.entries(value)) {
      keys.push(shape.kind === "list" ? Number(key) : key);
      const childShape = shape.kind === "object" ? shape.fields.get(key) : shape.of;
      if (childShape) visit(child, childShape);
      else if (shape.kind === "object" && child !== undefined) addUnknownName(key, child, shape);
      keys.pop();
    }
    if (shape.kind === "object") trail.pop();
  }

  visit(root, rootShape);
  return faults;
}

export function toProblem({ path, message, hint }: Fault, consequence = ""): Problem {
  return { path, message: `${message}${consequence}${hint ? ` (${hint})` : ""}` };
}
