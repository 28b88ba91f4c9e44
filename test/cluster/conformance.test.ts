// Against the newest spark-submit. The long tests add the oldest, and many more generated jobs.
import { describe } from "vitest";
import { generateCases } from "../conformance/generator.ts";
import { testConformance } from "../conformance/suite.ts";
import { useOperator } from "../support/namespace.ts";

useOperator();

describe("Spark 4.3.0", () => testConformance("4.3.0", generateCases("4.3.0", 1, 8)));
