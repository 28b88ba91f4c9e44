import { expect, test } from "vitest";
import { packageOf } from "../../../src/diagnosis/rules/packages.ts";

test.for([
  [{ sparkMinor: "3.5", scala: "2.12" }, "io.delta:delta-spark_2.12:VERSION"],
  [{ sparkMinor: "4.0", scala: "2.13" }, "io.delta:delta-spark_4.0_2.13:VERSION"],
  [{}, "io.delta:delta-spark_SPARK_MINOR_VERSION_SCALA_VERSION:VERSION"],
] as const)("Delta's package for %j", ([placeholders, coordinate]) => {
  expect(packageOf("delta", placeholders)).toBe(coordinate);
});
