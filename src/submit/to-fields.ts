// From Spark properties back to fields, by the table.
import { ROLES } from "../api/names.ts";
import { pathTo } from "../input/problem.ts";
import { parseBoolean } from "../spark/conf/conf.ts";
import { DYNAMIC, type Field, fieldsInForce } from "../spark/conf/fields.ts";
import type { Master } from "../spark/model/master.ts";
import type { Draft } from "./draft.ts";

// The order in which people read a manifest. Other fields follow.
const SIZES_FIRST = ["cores", "memory", "memoryOverhead", "coreRequest", "coreLimit", "image", "serviceAccount"];
const LAYOUT = [
  ...["image", "memoryOverheadFactor", "deps", "kerberos", "totalExecutorCores", "executor.instances"],
  ...ROLES.flatMap((role) => SIZES_FIRST.map((name) => `${role}.${name}`)),
  ...["driver.javaOptions", "driver.classPath", "driver.libraryPath", "driver", "executor.javaOptions", ""],
];

/** Undefined for a value that the field cannot hold. It then stays a property, and is checked as one. */
function toFieldValue({ kind, key }: Field, text = ""): unknown {
  const value = text.trim();
  if (value === "") return undefined;
  if (kind === "list") return /[^\s,]/.test(value) ? value.split(",").flatMap((item) => item.trim() || []) : undefined;
  if (kind === "boolean") return parseBoolean(value);
  if (kind !== "count") return text;
  return /^\d{1,9}$/.test(value) && Number(value) >= (key.startsWith(DYNAMIC) ? 0 : 1) ? Number(value) : undefined;
}

/** On Kubernetes the field sets a count, which Spark's property does not, so only the option stands for the field. */
export function isIdleTotal(key: string, origin: string, master: Master): boolean {
  return key === "spark.cores.max" && master.kind === "kubernetes" && !/^(--total-|spec\.total)/.test(origin);
}

export function moveToFields({ conf, set, master }: Draft, origins: Map<string, string>): void {
  const fields = fieldsInForce(conf.get(`${DYNAMIC}.enabled`)?.toLowerCase() === "true").filter(
    ({ key, isOneWay }) => !isOneWay && !isIdleTotal(key, conf.originOf(key), master),
  );
  const maps = fields.filter(({ kind }) => kind === "map");
  const settings = new Map(conf.settings());
  const place = ({ path }: Field): number => LAYOUT.findIndex((start) => path.startsWith(start));
  for (const field of fields.filter((each) => !maps.includes(each)).sort((a, b) => place(a) - place(b))) {
    const value = toFieldValue(field, settings.get(field.key)?.value);
    // A keytab that is in the image stays a property, and its principal with it.
    if (value === undefined || (field.option === "--principal" && conf.has("spark.kerberos.keytab"))) continue;
    set(field.path, value, conf.originOf(field.key));
    conf.delete(field.key);
  }
  // The last takes all that is left, under its whole key.
  for (const { key: prefix, path } of [...maps, { key: "", path: "sparkConf" }]) {
    const entries = conf.under(prefix).sort(([a], [b]) => (a < b ? -1 : 1));
    if (entries.length > 0) set(path, Object.fromEntries(entries));
    for (const [name] of entries) {
      origins.set(pathTo(`spec.${path}`, name), conf.originOf(prefix + name));
      conf.delete(prefix + name);
    }
  }
}
