import { K8S } from "../conf/conf.ts";
import { writeProperties } from "../conf/properties.ts";
import type { Job } from "../model/job.ts";
import { append, configFilesVolume, mount, type PodDraft } from "../pod/draft.ts";

const ORIGIN = "spec.monitoring";
const DIRECTORY = "/etc/metrics/conf";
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

export function addMonitoring(pod: PodDraft, job: Job): void {
  const { monitoring } = job.spec;
  if (!monitoring?.prometheus) return;
  const { conf } = job;
  const { jmxExporterJar, port = 8090, portName, configuration, configFile } = monitoring.prometheus;
  conf.set("spark.metrics.namespace", `${job.app.namespace}.${job.app.name}`, ORIGIN);
  conf.set("spark.metrics.conf", monitoring.metricsPropertiesFile || `${DIRECTORY}/${METRICS_FILE}`, ORIGIN);

  const files = {
    ...(!monitoring.metricsPropertiesFile && { [METRICS_FILE]: monitoring.metricsProperties || DEFAULT_METRICS }),
    ...(!configFile && { [EXPORTER_FILE]: configuration || DEFAULT_EXPORTER_RULES }),
  };
  Object.assign(job.configFiles, files);
  // Both roles read spark.metrics.conf, so both get the files, exposed or not.
  const paths = Object.fromEntries(Object.keys(files).map((file) => [file, file]));
  if (Object.keys(paths).length > 0)
    mount(pod, configFilesVolume(job, "prom-conf-vol", paths), { mountPath: DIRECTORY });
  if (!(pod.role === "driver" ? monitoring.exposeDriverMetrics : monitoring.exposeExecutorMetrics)) return;

  const optionsKey = `spark.${pod.role}.extraJavaOptions`;
  const agent = `-javaagent:${jmxExporterJar}=${port}:${configFile || `${DIRECTORY}/${EXPORTER_FILE}`}`;
  conf.set(
    optionsKey,
    `${conf.get(optionsKey) ?? ""} ${agent}`.trim(),
    conf.has(optionsKey) ? conf.originOf(optionsKey) : ORIGIN,
  );
  for (const [name, value] of Object.entries({ scrape: true, port, path: "/metrics" })) {
    conf.set(`${K8S}.${pod.role}.annotation.prometheus.io/${name}`, value, ORIGIN);
  }
  pod.main.ports = append(pod.main.ports, [{ name: portName || "jmx-exporter", containerPort: port, protocol: "TCP" }]);
}
