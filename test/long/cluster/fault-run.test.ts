import { afterAll, test } from "vitest";
import { faultRun } from "../../support/fault-run.ts";
import { closeNamespaces } from "../../support/namespace.ts";
import { killOperators } from "../../support/operator.ts";

afterAll(() => killOperators().then(closeNamespaces));

test("200 applications get through 60 kills and a faulty connection", () => faultRun({ applications: 200, kills: 60 }));
