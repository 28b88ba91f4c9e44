// Apache Airflow's own provider package, unchanged.
import { copyFileSync, mkdirSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { AIRFLOW } from "../../dev/cluster/tools.ts";
import { KUBECONFIG } from "../../dev/paths.ts";
import { run } from "../../dev/processes.ts";
import { serveJobFiles } from "../support/job-files.ts";
import { manifest, Namespace, useOperator } from "../support/namespace.ts";
import { realSpark } from "../support/specs.ts";

useOperator();

test("SparkKubernetesOperator and SparkKubernetesSensor see one job succeed and one fail", async () => {
  const [space, files, home] = [
    await Namespace.create(),
    await serveJobFiles(),
    mkdtempSync(join(tmpdir(), "airflow-")),
  ];
  const dag = join(home, "dags/firesteel.py");
  mkdirSync(join(home, "dags"));
  copyFileSync("test/fixtures/airflow_dag.py", dag);
  const job = (name, action) => manifest(name, realSpark("4.3.0", files.python(action)), { namespace: space.name });
  const env = {
    ...process.env,
    AIRFLOW_HOME: home,
    AIRFLOW__CORE__LOAD_EXAMPLES: "false",
    AIRFLOW_CONN_KUBERNETES_DEFAULT: JSON.stringify({
      conn_type: "kubernetes",
      extra: { kube_config_path: KUBECONFIG },
    }),
    NAMESPACE: space.name,
    JOBS: JSON.stringify({ good: job("good", "report"), bad: job("bad", "throw") }),
  };
  const python = join(AIRFLOW.directory, "bin/python");
  await run([python, "-m", "airflow", "db", "migrate"], { env });
  const output = await run([python, dag], { env });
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
