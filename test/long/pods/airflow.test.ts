// Apache Airflow's own provider package, unchanged.
import { cpSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { AIRFLOW } from "../../../dev/cluster/tools.ts";
import { KUBECONFIG } from "../../support/target.ts";
import { run } from "../../../dev/processes.ts";
import { applyExample, expectAsOnPage, forExamples } from "../../support/examples.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { access, kubectl } from "../../support/kube.ts";
import { writeKubeconfig } from "../../support/kubeconfig-file.ts";
import { manifest, Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";
import { realSpark } from "../../support/specs.ts";

const HOME = mkdtempSync(join(tmpdir(), "airflow-"));
const DAGS = join(HOME, "dags");

function python(args, kubeconfig = KUBECONFIG, variables = {}) {
  const connection = { conn_type: "kubernetes", extra: { kube_config_path: kubeconfig } };
  const env = {
    ...process.env,
    KUBECONFIG: kubeconfig,
    AIRFLOW_HOME: HOME,
    AIRFLOW__CORE__LOAD_EXAMPLES: "false",
    AIRFLOW_CONN_KUBERNETES_DEFAULT: JSON.stringify(connection),
    ...variables,
  };
  return run([join(AIRFLOW.directory, "bin/python"), ...args], { env });
}

useOperator(forExamples());
beforeAll(() => python(["-m", "airflow", "db", "migrate"]));

test("the DAG of docs/how-to/airflow.md runs a day, and runs it anew when asked, with the example's rights", async () => {
  const [space, workers] = [await Namespace.create(RESTRICTED), await Namespace.create({}, "airflow")];
  for (const name of ["script", "rbac"]) await applyExample(space, `airflow/${name}.yaml`);
  await workers.create("serviceaccounts", { metadata: { name: "airflow-worker" } });
  const token = (await kubectl(["-n", workers.name, "create", "token", "airflow-worker"])).trim();
  const kubeconfig = writeKubeconfig({ server: access.server }, { token });
  cpSync("examples/airflow", join(DAGS, "orders"), { recursive: true });
  const dag = join(DAGS, "orders/dag.py");
  writeFileSync(dag, readFileSync(dag, "utf8").replace('namespace="default"', `namespace="${space.name}"`));

  // The same run twice, as when its task is cleared.
  const day = "datetime.fromisoformat('2026-03-01T00:00Z')";
  const script = `from datetime import datetime
from airflow.dag_processing.dagbag import DagBag
print("STATE", DagBag("${dag}").dags["orders"].test(logical_date=${day}, run_after=${day}).state)`;
  for (const count of [1, 2]) {
    const output = await python(["-c", script], kubeconfig);
    expect(output, output.slice(-8000)).toContain("STATE success");
    expectAsOnPage(output, "airflow", "2026-03-01: 24 orders");
    expect(output).not.toMatch(/forbidden/i);
    expect(await space.list("sparkapplications")).toHaveLength(count);
  }
  const apps = await space.list("sparkapplications");
  for (const { metadata } of apps) await space.reaches("COMPLETED", metadata.name);
  expect(new Set(apps.map(({ spec }) => spec.driver.labels.run_id)).size).toBe(1);
});

test("SparkKubernetesOperator and SparkKubernetesSensor see one job succeed and one fail", async () => {
  const [space, files] = [await Namespace.create(), await serveJobFiles()];
  const dag = join(DAGS, "firesteel.py");
  cpSync("test/fixtures/airflow_dag.py", dag);
  const job = (name, action) => manifest(name, realSpark("4.3.0", files.python(action)), { namespace: space.name });
  const output = await python([dag], KUBECONFIG, {
    NAMESPACE: space.name,
    JOBS: JSON.stringify({ good: job("good", "report"), bad: job("bad", "throw") }),
  });
  files.close();

  expect(JSON.parse(/^STATES (.*)$/m.exec(output)?.[1] ?? "null"), output.slice(-8000)).toEqual({
    "run-good": "success",
    "sense-good": "success",
    "run-bad": "failed",
    "sense-bad": "failed",
  });
  expect(output).toContain("REPORT {");
  expect((await space.reaches("FAILED", "bad")).diagnosis.message).toContain("ZeroDivisionError");
  expect([space.drivers("good").length, space.drivers("bad").length]).toEqual([1, 1]);
});
