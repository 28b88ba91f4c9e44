// The same jobs through Firesteel and through real spark-submit, to the real API server. No scheduler takes their pods.
import { expect, test } from "vitest";
import { submit } from "../support/submit.ts";
import { CASES } from "./cases.ts";
import { declaredProperties, REFUSED, unusualValues } from "./declared.ts";
import { properties } from "./options.ts";
import { useComparison } from "./submit-both.ts";

export function testConformance(version, generated) {
  const unknownDifferences = useComparison(version);

  test.concurrent.for(Object.keys(CASES).filter((name) => version >= (CASES[name].since ?? "")))("%s", async (name) =>
    expect(await unknownDifferences(CASES[name])).toEqual([]),
  );

  test.concurrent.for(generated)("generated job %#", async (job) =>
    expect(await unknownDifferences(job), job.flags.join(" ")).toEqual([]),
  );

  test.concurrent(
    "every property that Spark's Kubernetes module declares is honoured, or refused by name",
    async () => {
      const declared = await declaredProperties(version);
      expect(declared.length).toBeGreaterThan(60);
      expect(await unknownDifferences(properties(unusualValues(declared)))).toEqual([]);
      for (const { key } of declared.filter((each) => REFUSED.test(each.key)))
        expect(() => submit({ sparkConf: { [key]: "org.apache.spark.deploy.k8s.features.Step" } })).toThrow(key);
    },
  );
}
