// How executors find the driver.
import { LABEL } from "../../api/names.ts";
import { DERIVED, K8S } from "../conf/conf.ts";
import { isFollower, isSparkAtLeast, type Job } from "../model/job.ts";
import { attemptLabels, fillPlaceholders } from "./labels.ts";

export interface DriverPort {
  name: string;
  port: number;
}

const MAX_PORT = 65_535;

/** Fixes the driver's ports, and its address if it has a Service. */
export function settleDriverAddress(job: Job): DriverPort[] {
  const { conf, names, app } = job;
  const port = (key: string): number | undefined => conf.integer(key, 0, MAX_PORT);
  const ui = { name: "spark-ui", port: port("spark.ui.port") ?? 4040 };
  if (job.master.kind === "local") return ui.port === 0 ? [] : [ui];
  if (isFollower(job)) return [];

  if (job.mode === "cluster" && conf.has("spark.driver.host")) {
    job.warnings.push({
      path: conf.originOf("spark.driver.host"),
      message: "is replaced in cluster mode, as by spark-submit",
    });
  }
  if (job.master.kind === "kubernetes" && (job.mode === "cluster" || !conf.has("spark.driver.host"))) {
    conf.set("spark.driver.host", `${names.service}.${app.namespace}.svc`, DERIVED);
  }
  conf.setDefault("spark.driver.port", 7078);
  conf.setDefault("spark.driver.blockManager.port", 7079);
  const ports = [
    { name: "driver-rpc-port", port: port("spark.driver.port") ?? 0 },
    { name: "blockmanager", port: port("spark.driver.blockManager.port") ?? 0 },
    ui,
    {
      name: "spark-connect",
      port: isSparkAtLeast(job.spec, 4, 1) ? (port("spark.connect.grpc.binding.port") ?? 15_002) : 0,
    },
  ];
  // Zero lets Spark pick, and a headless Service carries any port.
  return ports.filter((candidate) => candidate.port !== 0);
}

export function buildService(job: Job, ports: DriverPort[]): { metadata: object; spec: object } {
  const { conf, names } = job;
  const stem = `${K8S}.driver.service`;
  const annotations = conf.under(`${stem}.annotation.`).map(([name, value]) => [name, fillPlaceholders(value, job)]);
  const ipFamilies = conf.list(`${stem}.ipFamilies`);
  return {
    metadata: {
      labels: {
        ...Object.fromEntries(conf.under(`${stem}.label.`)),
        ...attemptLabels(job),
        [LABEL.sparkAppId]: names.sparkAppId,
      },
      ...(annotations.length > 0 && { annotations: Object.fromEntries(annotations) }),
    },
    spec: {
      clusterIP: "None",
      // Only labels that nobody edits, and no wait for readiness: either could take the driver's name away.
      selector: { [LABEL.sparkAppId]: names.sparkAppId, [LABEL.role]: "driver" },
      publishNotReadyAddresses: conf.boolean(`${stem}.publishNotReadyAddresses`) ?? true,
      ipFamilyPolicy: conf.get(`${stem}.ipFamilyPolicy`),
      ipFamilies: ipFamilies.length > 0 ? ipFamilies : undefined,
      ports: ports.map(({ name, port }) => ({
        name,
        port,
        targetPort: port,
        ...(name === "spark-connect" && { appProtocol: "grpc" }),
      })),
    },
  };
}
