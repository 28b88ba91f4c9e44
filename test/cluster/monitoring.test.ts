// The operator's metrics, the alert rules and the dashboard, with a real Prometheus.
import { spawn } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { PROMETHEUS } from "../../dev/cluster/tools.ts";
import { run } from "../../dev/processes.ts";
import { renderChart } from "../support/helm.ts";
import { eventually } from "../support/kube.ts";
import { addExecutor, markExited, markRunning, nthDriver } from "../support/kubelet.ts";
import { Namespace, useOperator } from "../support/namespace.ts";
import { unscheduled } from "../support/specs.ts";

const PREFIX = "team_";
const operator = useOperator({
  flags: [
    "--metrics-bind-address=127.0.0.1:18080",
    `--metrics-prefix=${PREFIX}`,
    "--metrics-labels=app-type,namespace,absent",
    "--namespace-selector=monitored",
  ],
});
const directory = mkdtempSync(join(tmpdir(), "prometheus-"));
const program = (name) => join(PROMETHEUS.directory, "usr/bin", name);

let prometheus, chart, space;

function write(name, content) {
  writeFileSync(join(directory, name), JSON.stringify(content));
  return join(directory, name);
}

async function query(expression) {
  const answer: any = await (
    await fetch(`http://127.0.0.1:19090/api/v1/query?query=${encodeURIComponent(expression)}`)
  ).json();
  expect(answer.status, `${expression}: ${answer.error}`).toBe("success");
  return answer.data.result.map(({ value }) => Number(value[1]));
}

async function runJob(name, exitCode?) {
  await space.submit(unscheduled(), name, { labels: { "app-type": "etl" } });
  const driver = await markRunning(await nthDriver(space, 1, name));
  const executor = await markRunning(await addExecutor(space, driver, 1));
  await space.shows({ executorState: { [executor.metadata.name]: "RUNNING" } }, name);
  if (exitCode === undefined) return;
  await markExited(executor, exitCode);
  await space.shows({ executorState: { [executor.metadata.name]: exitCode ? "FAILED" : "COMPLETED" } }, name);
  await markExited(driver, exitCode);
  await space.reaches(exitCode ? "FAILED" : "COMPLETED", name);
}

beforeAll(async () => {
  const on = { create: true };
  chart = await renderChart({
    prometheus: { metrics: { prefix: PREFIX }, prometheusRule: on, podMonitor: on },
    grafanaDashboard: on,
  });
  const rules = write("rules.json", chart.find(({ kind }) => kind === "PrometheusRule").spec);
  const scrape = { job_name: "firesteel", static_configs: [{ targets: ["127.0.0.1:18080"] }] };
  const config = write("config.json", {
    global: { scrape_interval: "500ms" },
    rule_files: [rules],
    scrape_configs: [scrape],
  });
  const flags = [
    `--config.file=${config}`,
    `--storage.tsdb.path=${directory}/data`,
    "--web.listen-address=127.0.0.1:19090",
  ];
  prometheus = spawn(program("prometheus"), flags, { stdio: "ignore" });

  space = await Namespace.create({ monitored: "yes" });
  await runJob("first", 0);
  await eventually(async () => expect(await query(`${PREFIX}spark_application_success_count`)).toEqual([1]));
  await Promise.all([runJob("second", 0), runJob("failing", 1), runJob("running")]);
  await space.submit(unscheduled({ driver: { serviceAccount: "absent" } }), "waiting", {
    labels: { "app-type": "etl" },
  });
  await space.shows({ diagnosis: { reason: "MissingServiceAccount" } }, "waiting");
});
afterAll(() => prometheus.kill("SIGKILL"));

async function expectValues(expected) {
  const labels = `{app_type="etl",namespace="${space.name}",absent="Unknown"}`;
  await eventually(async () => {
    const found = {};
    for (const name of Object.keys(expected))
      [found[name]] = await query(name.startsWith("spark_") ? PREFIX + name + labels : name);
    expect(found).toEqual(expected);
  });
}

const GAUGES = {
  spark_application_running_count: 1,
  spark_executor_running_count: 1,
  'firesteel_applications{state="COMPLETED"}': 2,
  'firesteel_troubled_applications{reason="MissingServiceAccount"}': 1,
};

test("counts under the peer's names and labels", () =>
  expectValues({
    ...GAUGES,
    spark_application_count: 5,
    spark_application_submit_count: 4,
    spark_application_success_count: 2,
    spark_application_failure_count: 1,
    spark_executor_success_count: 2,
    spark_executor_failure_count: 1,
    spark_application_success_execution_time_seconds_count: 2,
    spark_application_failure_execution_time_seconds_count: 1,
    spark_application_submit_latency_seconds_count: 4,
    spark_application_start_latency_seconds_histogram_count: 4,
    'firesteel_attempt_failures_total{reason="ProgramFailed"}': 1,
    'firesteel_start_phase_duration_seconds_count{phase="submission"}': 4,
    'firesteel_start_phase_duration_seconds_count{phase="executor_start"}': 4,
  }));

test("the metrics, which any pod may read, name no job", async () => {
  const text = await (await fetch("http://127.0.0.1:18080/metrics")).text();
  expect(text).toContain('app_type="etl"');
  expect(text).not.toMatch(/="(first|second|failing)|apache\/spark/);
});

test("every query of the dashboard gives numbers", async () => {
  const { panels } = JSON.parse(chart.find(({ data }) => data?.["firesteel.json"]).data["firesteel.json"]);
  const expressions = panels.flatMap(({ targets }) =>
    targets.map(({ expr }) => expr.replaceAll("$__rate_interval", "5m")),
  );
  expect(expressions.length).toBeGreaterThan(10);
  for (const expression of expressions)
    await eventually(
      async () => expect((await query(expression)).filter(Number.isFinite), expression).not.toEqual([]),
      20_000,
    );
});

test("promtool accepts the rules, and each fires when it should and not before", async () => {
  expect(await run([program("promtool"), "check", "rules", join(directory, "rules.json")])).toContain("5 rules found");
  const troubles = {
    FiresteelHasNoLeader: ["firesteel_leader", "1x10 0x60"],
    FiresteelCannotServeNamespace: ['firesteel_namespace_served{job_namespace="etl"}', "1x10 0x60"],
    FiresteelIsBehind: ["firesteel_queue_depth", "0x10 500x60"],
    FiresteelPassesFail: ['firesteel_reconcile_duration_seconds_count{result="error"}', "0x10 1+1x60"],
    SparkApplicationsAreHeldUp: ['firesteel_troubled_applications{reason="Unschedulable"}', "0x10 1x60"],
  };
  const tests = Object.entries(troubles).map(([alert, [series, values]]) => {
    const expr = `count(ALERTS{alertname="${alert}",alertstate="firing"})`;
    const checks = [
      { expr, eval_time: "9m", exp_samples: [] },
      { expr, eval_time: "60m", exp_samples: [{ labels: "{}", value: 1 }] },
    ];
    return { interval: "1m", input_series: [{ series, values }], promql_expr_test: checks };
  });
  expect(
    await run([program("promtool"), "test", "rules", write("test.json", { rule_files: ["rules.json"], tests })]),
  ).toContain("SUCCESS");
  for (const [series] of Object.values(troubles))
    expect(await query(series.replace(/\{.*/, "")), series).not.toEqual([]);
});

test("the PodMonitor selects the operator's pods and their metrics port", () => {
  const { spec } = chart.find(({ kind }) => kind === "PodMonitor");
  const { template } = chart.find(({ kind }) => kind === "Deployment").spec;
  expect(template.metadata.labels).toMatchObject(spec.selector.matchLabels);
  expect(template.spec.containers[0].ports).toContainEqual({
    name: spec.podMetricsEndpoints[0].port,
    containerPort: 8080,
  });
});

test("after a restart the gauges are right, and nothing is counted again", async () => {
  await operator.restart();
  await expectValues({
    ...GAUGES,
    spark_application_count: undefined,
    spark_application_success_count: undefined,
    "sum(firesteel_start_phase_duration_seconds_count)": 0,
  });
});
