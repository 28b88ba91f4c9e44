// Values of the wrong type, or out of range, by a table that is read off real Spark.
import { looksSecret } from "../../text/secrets.ts";
import { DYNAMIC } from "../conf/fields.ts";
import { type Form, findFault } from "./forms.ts";
import { DRIVER_STOPS, type Violation, type Rule, STOPS } from "./rule.ts";
import type { Settings } from "./settings.ts";
import table from "./typed-properties.json" with { type: "json" };

export interface Group extends Form {
  /** "3.5" is that alone, and a 4.x is the first that it holds for. */
  spark?: string;
  when: string;
  keys: string[];
}

export const GROUPS: Group[] = table.groups;

/** When Spark reads a group's properties, if not at every start. */
const OCCASIONS: Record<string, (settings: Settings) => boolean> = {
  local: ({ master }) => master === "local",
  kubernetes: ({ master }) => master === "kubernetes",
  ui: (settings) => settings.isOn("spark.ui.enabled", true),
  eventLog: (settings) => settings.isOn("spark.eventLog.enabled"),
  dynamicAllocation: (settings) => settings.master === "kubernetes" && settings.isOn(`${DYNAMIC}.enabled`),
  speculation: (settings) => settings.master === "kubernetes" && settings.isOn("spark.speculation"),
  decommission: (settings) => settings.master === "kubernetes" && settings.isOn("spark.decommission.enabled"),
};

const GROUPS_BY_KEY = new Map<string, Group[]>();
for (const group of GROUPS)
  for (const key of group.keys) GROUPS_BY_KEY.set(key, [...(GROUPS_BY_KEY.get(key) ?? []), group]);

function isForVersion({ spark }: Group, settings: Settings): boolean {
  if (spark === undefined) return true;
  return spark === "3.5" ? settings.isSince(3, 5) && settings.isBefore(4, 0) : settings.isSince(4, Number(spark[2]));
}

function outcomeOf({ when }: Group, { master }: Settings): string {
  if (when === "session") return "so the SparkSession will fail when it is first used";
  return when === "executor" && master !== "local" ? STOPS.executor : DRIVER_STOPS;
}

/** Between two versions that differ, a value must be bad in both. */
function groupsFor(key: string, settings: Settings): Group[] {
  const all = GROUPS_BY_KEY.get(key) ?? [];
  const own = all.filter((group) => isForVersion(group, settings));
  return own.length === 0 && all.length > 1 ? all : own;
}

function check(settings: Settings, key: string): Violation | undefined {
  const [groups, text] = [groupsFor(key, settings), settings.job.conf.get(key) ?? ""];
  const [group] = groups;
  // Java also reads the digits of other scripts.
  if (group === undefined || /\$\{|(?![0-9])\p{Nd}/u.test(text)) return undefined;
  const faults = groups.map((each) => findFault(each, text, !settings.isBefore(4, 0)));
  const [fault] = faults;
  const isRead = ({ when }: Group): boolean => settings.surely(OCCASIONS[when] ?? (() => true));
  if (fault === undefined || faults.includes(undefined) || !groups.every(isRead)) return undefined;
  const mended = fault.mended === undefined || looksSecret(key) ? [] : [settings.set(key, fault.mended)];
  const what = `${settings.quote(key)} ${fault.is}, ${outcomeOf(group, settings)}`;
  const renamed = group.successor ? [`use ${group.successor} instead`] : [];
  return { keys: [key], what, advice: [...mended, ...renamed, settings.remove(key)] };
}

export const TYPED: Rule[] = [
  {
    id: "typed",
    when: "A property has a value that Spark refuses. The value may have the wrong type, such as `yes` for a boolean, `1.5h` for a time or `auto` for a number. The value may be out of range, or not one of the property's choices. Or Spark may have removed the property",
    find: (settings) => settings.job.conf.settings().flatMap(([key]) => check(settings, key) ?? []),
  },
];
