import { afterAll, test } from "vitest";
import { faultRun } from "../support/fault-run.ts";
import { closeNamespaces } from "../support/namespace.ts";
import { killOperators } from "../support/operator.ts";

afterAll(() => killOperators().then(closeNamespaces));

test("40 applications get through 10 kills and a faulty connection", () => faultRun({ applications: 40, kills: 10 }));
