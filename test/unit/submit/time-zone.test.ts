import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { timeZone } from "../../../src/cli/submit/time-zone.ts";
import { dryRunIn, makeFiles } from "../../support/dry-run.ts";

const KEY = "spark.kubernetes.driverEnv.TZ";
const root = makeFiles({
  "job.py": "x",
  "conf/spark-env.sh": "export TZ=Europe/Oslo\n",
  "pod.yaml": "spec: {containers: [{env: [{name: TZ, value: UTC}]}]}",
  "zoneinfo/posix/America/Lima": "",
});
symlinkSync(join(root, "zoneinfo/posix/America/Lima"), join(root, "localtime"));

test.for<[string, object, string | undefined]>([
  ["job.py", {}, "Asia/Tokyo"],
  ["pyspark-shell", {}, "Asia/Tokyo"],
  ["--master local --deploy-mode client job.py", {}, "Asia/Tokyo"],
  ["--master yarn job.py", {}, "Asia/Tokyo"],
  ["job.py", { SPARK_CONF_DIR: "conf" }, "Europe/Oslo"],
  ["job.py", { SPARK_SUBMIT_OPTS: "-Da=b -Duser.timezone=GMT+2", JAVA_TOOL_OPTIONS: "-Duser.timezone=UTC" }, "GMT+2"],
  [`-c ${KEY}=UTC job.py`, {}, "UTC"],
  ["-c spark.kubernetes.driver.podTemplateFile=pod.yaml job.py", {}, undefined],
  ["--deploy-mode cluster job.py", { JAVA_TOOL_OPTIONS: "-Duser.timezone=UTC" }, undefined],
])("in Tokyo, %s with %j gives the driver the zone %s", ([words, env, zone]) =>
  expect(dryRunIn(root, words, { TZ: "Asia/Tokyo", ...env }).spec.sparkConf?.[KEY]).toBe(zone),
);

test.for([
  ["Asia/Tokyo", "Asia/Tokyo"],
  [":Asia/Tokyo", "Asia/Tokyo"],
  ["JST-9", "JST-9"],
  [`:${root}/localtime`, "America/Lima"],
])("TZ=%s is %s in a pod", ([given, zone]) => expect(timeZone(given)).toBe(zone));

test("without TZ, the zone is the system's", () => {
  const offsetIn = (zone?) => new Date(0).toLocaleString("en", { timeZone: zone });
  expect(offsetIn(timeZone(process.env["TZ"]))).toBe(offsetIn());
});
