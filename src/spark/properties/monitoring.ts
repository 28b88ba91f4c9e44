import type { Role } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import { K8S } from "../conf/conf.ts";
import { writeProperties } from "../conf/properties.ts";
import type { JobDraft, Port } from "../model/job.ts";

const ORIGIN = "spec.monitoring";
export const METRICS_DIR = "/etc/metrics/conf";
const METRICS_FILE = "metrics.properties";
const EXPORTER_FILE = "prometheus.yaml";

const DEFAULT_METRICS = writeProperties([
  ["*.sink.jmx.class", "org.apache.spark.metrics.sink.JmxSink"],
  ["driver.source.jvm.class", "org.apache.spark.metrics.source.JvmSource"],
  ["executor.source.jvm.class", "org.apache.spark.metrics.source.JvmSource"],
]);

const METRIC = "([^,>]+)";

// Each pattern follows "<namespace>.<application>.", which are groups 1 and 2.
const FAMILIES = [
  { pattern: `driver\\.\\S+\\.StreamingMetrics\\.streaming\\.${METRIC}`, name: "spark_streaming_driver_$3" },
  {
    pattern: `driver\\.spark\\.streaming\\.([^,>]+)\\.${METRIC}`,
    name: "spark_structured_streaming_driver_$4",
    labels: { query_name: "$3" },
  },
  {
    pattern: `driver\\.(BlockManager|DAGScheduler|jvm|HiveExternalCatalog|CodeGenerator|LiveListenerBus)\\.${METRIC}`,
    name: "spark_driver_$3_$4",
  },
  { pattern: `(\\d+|driver)\\.executor\\.${METRIC}`, name: "spark_executor_$4", labels: { executor_id: "$3" } },
  {
    pattern: `(\\d+)\\.(jvm|NettyBlockTransfer|HiveExternalCatalog|CodeGenerator)\\.${METRIC}`,
    name: "spark_executor_$4_$5",
    labels: { executor_id: "$3" },
  },
];

const READINGS = [
  { attribute: "Value", suffix: "", type: "GAUGE" },
  // Untyped, or newer exporters would add "_total" to the names that dashboards know.
  { attribute: "Count", suffix: "_count", type: "UNTYPED" },
];

/** The metric names and labels that dashboards for kubeflow/spark-operator expect. */
const DEFAULT_EXPORTER_RULES = JSON.stringify({
  lowercaseOutputName: true,
  rules: FAMILIES.flatMap(({ pattern, name, labels }) =>
    READINGS.map(({ attribute, suffix, type }) => ({
      pattern: `metrics<name=([^.]+)\\.(\\S+?)\\.${pattern}(?:, type=\\w+)?><>${attribute}`,
      name: name + suffix,
      type,
      labels: { app_namespace: "$1", app_id: "$2", ...labels },
    })),
  ),
});

/** The files of the attempt's ConfigMap that the properties point to. */
export function monitoringFiles({ monitoring }: Spec): Record<string, string> {
  if (!monitoring?.prometheus) return {};
  const { configuration, configFile } = monitoring.prometheus;
  return {
    ...(!monitoring.metricsPropertiesFile && { [METRICS_FILE]: monitoring.metricsProperties || DEFAULT_METRICS }),
    ...(!configFile && { [EXPORTER_FILE]: configuration || DEFAULT_EXPORTER_RULES }),
  };
}

export function exporterPort({ monitoring }: Pick<Spec, "monitoring">, role: Role): Port | undefined {
  const isExposed = role === "driver" ? monitoring?.exposeDriverMetrics : monitoring?.exposeExecutorMetrics;
  const exporter = isExposed ? monitoring?.prometheus : undefined;
  return exporter && { name: exporter.portName || "jmx-exporter", port: exporter.port ?? 8090 };
}

export function setMonitoring({ app, conf, spec }: JobDraft, role: Role): void {
  if (!spec.monitoring?.prometheus) return;
  const { metricsPropertiesFile, prometheus } = spec.monitoring;
  conf.set("spark.metrics.namespace", `${app.namespace}.${app.name}`, ORIGIN);
  conf.set("spark.metrics.conf", metricsPropertiesFile || `${METRICS_DIR}/${METRICS_FILE}`, ORIGIN);
  const port = exporterPort(spec, role)?.port;
  if (port === undefined) return;

  const key = `spark.${role}.extraJavaOptions`;
  const rules = prometheus.configFile || `${METRICS_DIR}/${EXPORTER_FILE}`;
  const options = `${conf.get(key) ?? ""} -javaagent:${prometheus.jmxExporterJar}=${port}:${rules}`;
  conf.set(key, options.trim(), conf.has(key) ? conf.originOf(key) : ORIGIN);
  for (const [name, value] of Object.entries({ scrape: true, port, path: "/metrics" }))
    conf.set(`${K8S}.${role}.annotation.prometheus.io/${name}`, value, ORIGIN);
}
