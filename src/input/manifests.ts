// Reads YAML or JSON as kubectl and the API server would, so that `render` and `kubectl apply` agree.
import { LineCounter, parseAllDocuments, stringify, type Tags } from "yaml";
import { messageOf } from "../text/error-message.ts";
import { type Fields, isMap } from "../text/json.ts";
import { decodeText } from "./decode.ts";
import { MAX_NESTING } from "./parse.ts";
import { pathTo, type Problem, Refusal } from "./problem.ts";

// Enough for any honest use of anchors, and too few to blow a small file up into gigabytes.
const MAX_ALIASES = 10_000;

/** kubectl reads YAML 1.1, where `yes` is a boolean, but it leaves dates and "12:30" as text. */
function kubectlTags(tags: Tags): Tags {
  return tags.filter(
    (tag) => typeof tag === "string" || !(tag.tag.endsWith(":timestamp") || ("format" in tag && tag.format === "TIME")),
  );
}

/** The API server drops a field that is null, as `sparkConf:` with nothing under it is. */
function withoutNulls(value: unknown, source: string, levels = MAX_NESTING): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (levels === 0) throw new Refusal(source, `is nested more than ${MAX_NESTING} levels deep`);
  if (Array.isArray(value)) return value.map((item) => withoutNulls(item, source, levels - 1));
  const fields = Object.entries(value).filter(([, field]) => field !== null);
  return Object.fromEntries(fields.map(([name, field]) => [name, withoutNulls(field, source, levels - 1)]));
}

/** `defaultKind` is for a document that names none. */
export function readManifests(bytes: Uint8Array, source: string, defaultKind?: string): Fields[] {
  const lineCounter = new LineCounter();
  // Checking keys for uniqueness takes quadratic time, and kubectl lets the last one win.
  const options = {
    version: "1.1",
    customTags: kubectlTags,
    lineCounter,
    prettyErrors: false,
    uniqueKeys: false,
  } as const;
  return parseAllDocuments(decodeText(bytes, source), options).flatMap((document) => {
    const lineAt = (offset: number): string => `${source}, line ${lineCounter.linePos(offset).line}`;
    const [error] = document.errors;
    if (error) throw new Refusal(lineAt(error.pos[0]), `is not valid YAML: ${error.message}`);
    const where = lineAt(document.contents?.range[0] ?? 0);
    let value: unknown;
    try {
      value = withoutNulls(document.toJS({ maxAliasCount: MAX_ALIASES }), where);
    } catch (cause) {
      throw cause instanceof Refusal ? cause : new Refusal(where, `is not valid YAML: ${messageOf(cause)}`);
    }
    if (value === null) return [];
    if (isMap(value) && defaultKind) value["kind"] ??= defaultKind;
    if (!isMap(value) || typeof value["kind"] !== "string")
      throw new Refusal(where, "is not a Kubernetes object: it has no kind");
    return value["kind"].endsWith("List") && Array.isArray(value["items"]) ? value["items"].filter(isMap) : [value];
  });
}

/** The fields that parsing dropped. `kubectl apply` refuses them too. */
export function findUnknownFields(given: unknown, parsed: unknown, path: string, resource = "sparkapp"): Problem[] {
  if (Array.isArray(given) && Array.isArray(parsed)) {
    return given.flatMap((item, index) => findUnknownFields(item, parsed[index], pathTo(path, index), resource));
  }
  if (!isMap(given) || !isMap(parsed)) return [];
  return Object.entries(given).flatMap(([name, field]) => {
    if (Object.hasOwn(parsed, name)) return findUnknownFields(field, parsed[name], pathTo(path, name), resource);
    const parent = path.replace(/\[\d+\]/g, "").replace(/^spec/, `${resource}.spec`);
    return [{ path: pathTo(path, name), message: `is not a field; see the list with: kubectl explain ${parent}` }];
  });
}

/** As YAML 1.1, so that kubectl reads text such as "yes" back as text. */
export function writeManifest(value: unknown, replacer?: (key: unknown, value: unknown) => unknown): string {
  return stringify(value, replacer ?? null, { version: "1.1", lineWidth: 0, aliasDuplicateObjects: false });
}
