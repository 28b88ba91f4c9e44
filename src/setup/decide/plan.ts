// What `install` tells a person before it asks.
import { listed } from "./check-result.ts";
import { type Named, titleOf } from "./model.ts";
import { CONTROLLER } from "./names.ts";
import { versionOf } from "./operators.ts";
import type { Before, Settings } from "./settings.ts";

export type Row = [what: string, how: string];

export interface Changes {
  newNamespaces: string[];
  /** Namesakes of the jobs' account and its rights that someone else has made. */
  foreign: Named[];
}

export function describeInstall(settings: Settings, before: Before, changes: Changes): Row[] {
  const { version, namespace, image, carriesProgram, account, sparkImage, properties } = settings;
  const was = before.deployment && versionOf(before.deployment);
  const rows: (Row | false)[] = [
    [
      "Operator",
      `${version}${was && was !== version ? `, up from ${was},` : ""} as ${namespace}/${CONTROLLER}, with rights in all namespaces`,
    ],
    ["Its image", carriesProgram ? `${image}, with the program in ConfigMaps` : image],
    ["CRDs", "SparkApplication, ScheduledSparkApplication, SparkConnect"],
    [
      "Job account",
      `${account.name} in ${listed(account.namespaces, 8)}, for jobs that name ${account.isDefault ? "none" : "it"}; it may manage pods there`,
    ],
    ["Job image", `${sparkImage}, for jobs that name none`],
    ...Object.entries(properties).map(([key, value], at): Row => [at === 0 ? "Job defaults" : "", `${key}=${value}`]),
    changes.newNamespaces.length > 0 && ["New namespaces", listed(changes.newNamespaces, 8)],
    changes.foreign.length > 0 && ["Used as found", listed(changes.foreign.map(titleOf))],
  ];
  return rows.filter((row) => row !== false);
}
