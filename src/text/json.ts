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

/** As if both had been through JSON, where a field that is undefined is absent. */
export function isSameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, at) => isSameJson(item, b[at]));
  if (!isMap(a) || !isMap(b)) return false;
  for (const name in a) if (!isSameJson(a[name], Object.hasOwn(b, name) ? b[name] : undefined)) return false;
  for (const name in b) if (b[name] !== undefined && !Object.hasOwn(a, name)) return false;
  return true;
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
