// What `firesteel check` makes of the objects that every job needs.
import { expect, test } from "vitest";
import { readPropertiesFile } from "../../../src/spark/conf/properties-files.ts";
import { defaultJobNeeds } from "../../../src/setup/decide/default-job.ts";
import { checkDefaults, checkUnseenDefaults, waitsForAnObject } from "../../../src/setup/decide/check-needs.ts";

const K = "spark.kubernetes";
const CLAIM = `${K}.executor.volumes.persistentVolumeClaim.data`;

function needsOf(...lines) {
  const defaults = [readPropertiesFile(Buffer.from(lines.join("\n")), "defaults")];
  const needs = defaultJobNeeds({ namespace: "ads", account: "spark", defaults, isOpenShift: false });
  return needs.map(({ kind, name, keys }) => [kind, name, ...keys].join(" "));
}

test.for([
  [[], []],
  [[`${K}.hadoop.configMapName hadoop`], ["ConfigMap hadoop"]],
  [[`${K}.driver.secretKeyRef.A db:user`, `${K}.executor.secretKeyRef.B db:host`], ["Secret db user host"]],
  [[`${K}.executor.secrets.keys /keys`], ["Secret keys"]],
  [[`${CLAIM}.mount.path /a`, `${CLAIM}.options.claimName data`], ["claim data"]],
  ...["OnDemand", "data-SPARK_EXECUTOR_ID"].map((name) => [
    ["mount.path /a", `options.claimName ${name}`, "options.storageClass a", "options.sizeLimit 1Gi"].map(
      (line) => `${CLAIM}.${line}`,
    ),
    [],
  ]),
])("the defaults %j need %j", ([lines, needs]) => expect(needsOf(...lines)).toEqual(needs));

test.for([
  [[], "ok"],
  [["unseen"], "unknown"],
  [["unseen", "unbound"], "warning"],
  [["unbound", "unusable"], "error"],
  [["unseen", "missing"], "error"],
] as const)("claims that are %j give %s", ([states, level]) => {
  const need = { kind: "claim" as const, name: "data", keys: [], isOptional: false };
  const lacks = states.map((state) => ({ need, state }));
  expect(checkDefaults([need], lacks, "ads").level).toBe(level);
});

test.for([
  ["SUBMITTED", "EventLogUnwritable", "error"],
  ["SUBMITTED", "MissingSecret", "warning"],
  ["SUBMITTED", "Unschedulable", "unknown"],
  ["FAILED", "EventLogUnwritable", "unknown"],
])("with the operator's settings out of sight, a job that is %s as %s gives %s", ([state, reason, level]) => {
  const app: any = {
    metadata: { name: "a" },
    status: { applicationState: { state }, diagnosis: { reason, message: "m" } },
  };
  expect(checkUnseenDefaults([app].filter(waitsForAnObject)).level).toBe(level);
});
