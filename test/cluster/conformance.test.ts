// Against the newest spark-submit. The long tests add the oldest, and many more generated jobs.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { generateCases } from "../conformance/generator.ts";
import { KNOWN_DIFFERENCES } from "../conformance/known-differences.ts";
import { testConformance } from "../conformance/suite.ts";
import { useOperator } from "../support/namespace.ts";

useOperator();

describe("Spark 4.3.0", () => testConformance("4.3.0", generateCases("4.3.0", 1, 8)));

test("the manual's table lists exactly the differences that are allowed", () => {
  const page = readFileSync(new URL("../../docs/reference/spark-submit.md", import.meta.url), "utf8");
  const table = page.slice(page.indexOf("## Differences from spark-submit"));
  expect(Array.from(table.matchAll(/^\| \*\*(.+?)\*\*/gm), ([, title]) => title)).toEqual(
    Object.keys(KNOWN_DIFFERENCES),
  );
});
