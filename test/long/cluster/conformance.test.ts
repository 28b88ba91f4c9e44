// Both Sparks, with many more generated jobs than `npm test` has time for. SEED picks others.
import { describe } from "vitest";
import { generateCases } from "../../conformance/generator.ts";
import { testConformance } from "../../conformance/suite.ts";
import { useOperator } from "../../support/namespace.ts";

useOperator();

describe.for(["4.3.0", "3.5.10"])("Spark %s", (version) =>
  testConformance(version, generateCases(version, Number(process.env["SEED"] ?? 2), 50)),
);
