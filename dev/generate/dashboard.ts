// The Grafana dashboard. The chart finds the metrics that take a prefix by the "(" before "spark_".

const PHASES = "firesteel_start_phase_duration_seconds";

const PANELS: { title: string; unit?: string; queries: Record<string, string> }[] = [
  { title: "Applications by state", queries: { "{{state}}": "sum by (state) (firesteel_applications) > 0" } },
  {
    title: "Running now",
    queries: { applications: "sum(spark_application_running_count)", executors: "sum(spark_executor_running_count)" },
  },
  {
    title: "Submissions and results a minute",
    queries: {
      submitted: "60 * sum(rate(spark_application_submit_count[$__rate_interval]))",
      completed: "60 * sum(rate(spark_application_success_count[$__rate_interval]))",
      failed: "60 * sum(rate(spark_application_failure_count[$__rate_interval]))",
    },
  },
  {
    title: "Failed attempts a minute, by reason",
    queries: { "{{reason}}": "60 * sum by (reason) (rate(firesteel_attempt_failures_total[$__rate_interval])) > 0" },
  },
  { title: "Held up, by reason", queries: { "{{reason}}": "sum by (reason) (firesteel_troubled_applications)" } },
  {
    title: "From creation, 95th percentile",
    unit: "s",
    queries: {
      "to the driver's pod": percentile("spark_application_submit_latency_seconds_histogram"),
      "to a running driver": percentile("spark_application_start_latency_seconds_histogram"),
    },
  },
  {
    title: "Phases of a start, mean",
    unit: "s",
    queries: { "{{phase}}": `${byPhase("sum")} / ${byPhase("count")}` },
  },
  {
    title: "Phases of a start, 95th percentile",
    unit: "s",
    queries: { "{{phase}}": percentile(PHASES, "le, phase") },
  },
  { title: "Queue and leader", queries: { waiting: "sum(firesteel_queue_depth)", leaders: "sum(firesteel_leader)" } },
  {
    title: "Operator latency, 95th percentile",
    unit: "s",
    queries: {
      pass: percentile("firesteel_reconcile_duration_seconds"),
      "API request": percentile("firesteel_api_request_duration_seconds"),
    },
  },
  {
    title: "API requests a second, by answer",
    queries: { "{{code}}": "sum by (code) (rate(firesteel_api_request_duration_seconds_count[$__rate_interval]))" },
  },
  {
    title: "Operator memory",
    unit: "bytes",
    queries: { "{{instance}}": "process_resident_memory_bytes and on (instance) firesteel_leader" },
  },
];

function byPhase(series: "sum" | "count"): string {
  return `sum by (phase) (rate(${PHASES}_${series}[$__rate_interval]))`;
}

function percentile(histogram: string, by = "le"): string {
  return `histogram_quantile(0.95, sum by (${by}) (rate(${histogram}_bucket[$__rate_interval])))`;
}

export function dashboard(): object {
  const datasource = { type: "prometheus", uid: "${datasource}" };
  return {
    uid: "firesteel",
    title: "Firesteel",
    schemaVersion: 39,
    time: { from: "now-6h", to: "now" },
    refresh: "30s",
    templating: { list: [{ name: "datasource", type: "datasource", query: "prometheus" }] },
    panels: PANELS.map(({ title, unit = "short", queries }, index) => ({
      id: index + 1,
      type: "timeseries",
      title,
      datasource,
      gridPos: { x: (index % 2) * 12, y: Math.floor(index / 2) * 8, w: 12, h: 8 },
      fieldConfig: { defaults: { unit, min: 0 }, overrides: [] },
      targets: Object.entries(queries).map(([legendFormat, expr], query) => ({
        refId: "ABC".charAt(query),
        legendFormat,
        expr,
      })),
    })),
  };
}
