// A client's Python function that a Connect server cannot run. The server lives on, so only its log tells.
import type { Diagnosis } from "../api/status-schema.ts";
import { diagnose } from "./reasons.ts";

// Spark calls the client the driver. Before 4.0 it writes the worker's version as (3, 10).
const OTHER_PYTHON =
  /Error: .{0,40}Python in worker has different version:? \(?(\d)(?:\.|, )(\d{1,2})\)? than that in driver:? (\d\.\d{1,2})/;
const NO_ARROW = /ModuleNotFoundError: No module named '(pyarrow|pandas)'/;

/** It quotes only versions and names of our own, so it needs no masking. */
export function explainClientFailure(line: string): Diagnosis | undefined {
  const [, major, minor, client] = (line.includes("Python in worker") && OTHER_PYTHON.exec(line)) || [];
  if (client) {
    return diagnose(
      "VersionMismatch",
      `A client's Python function failed: the client has Python ${client}, and the server's image has ${major}.${minor}`,
      `Run the client on Python ${major}.${minor}, or set spec.image to one with Python ${client}.`,
    );
  }
  const module = NO_ARROW.exec(line)?.[1];
  if (module === undefined) return undefined;
  return diagnose(
    "DependencyMissing",
    `A client's Python function failed: the server's image lacks ${module}`,
    'Install pandas and pyarrow into spec.image. A plain UDF needs neither if spec.sparkConf sets spark.sql.execution.pythonUDF.arrow.enabled to "false".',
  );
}
