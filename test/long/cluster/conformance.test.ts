// Many more generated jobs than the cluster suite has time for. SEED picks others.
import { describe, expect, test } from "vitest";
import { generateCases } from "../../conformance/generator.ts";
import { useComparison } from "../../conformance/submit-both.ts";
import { useOperator } from "../../support/namespace.ts";

useOperator();

describe.for(["4.3.0", "3.5.10"])("Spark %s", (version) => {
  const unknownDifferences = useComparison(version);
  test.concurrent.for(generateCases(version, Number(process.env["SEED"] ?? 2), 50))("generated job %#", async (job) =>
    expect(await unknownDifferences(job), job.flags.join(" ")).toEqual([]),
  );
});
