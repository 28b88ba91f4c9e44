// Questions about JSON that no schema has vouched for.

export type Fields = Record<string, unknown>;

export function isMap(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Empty for anything but a map. */
export function fieldsOf(value: unknown): Fields {
  return isMap(value) ? value : {};
}

/** Typed clients send empty values for what their user left out. */
export function isSet(value: unknown): boolean {
  return typeof value === "object" && value !== null ? Object.values(value).some(isSet) : Boolean(value);
}

export function valueAt(root: unknown, path: string): unknown {
  return path.split(".").reduce((parent, name) => fieldsOf(parent)[name], root);
}

export function textOf(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** Undefined for what is not JSON. */
export function parseJson(text = ""): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
