// How executors and browsers find the driver.
import { DERIVED } from "../conf/conf.ts";
import { CLIENT_PORT, CONNECT_PORT_KEY } from "../model/connect.ts";
import { isFollower, isSparkAtLeast, type JobDraft, type Port } from "../model/job.ts";
import { toAddress } from "../model/ui-address.ts";

const MAX_PORT = 65_535;

/** Fixes the driver's ports, and its address if it has a Service. */
export function setDriverAddress(job: JobDraft): Port[] {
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
      port: isSparkAtLeast(job.spec, 4, 1) ? (port(CONNECT_PORT_KEY) ?? CLIENT_PORT) : 0,
    },
  ];
  // Zero lets Spark pick, and a headless Service carries any port.
  return ports.filter((candidate) => candidate.port !== 0);
}

/** Under a path, Spark must put it before its links and its redirects. */
export function setUiPath(job: JobDraft): void {
  const { app, conf, platform, spec } = job;
  const values = { appName: app.name, appNamespace: app.namespace, appId: job.names.sparkAppId };
  for (const [index, { ingressURLFormat }] of (spec.driverIngressOptions ?? []).entries())
    if (ingressURLFormat) toAddress(ingressURLFormat, values, `spec.driverIngressOptions[${index}].ingressURLFormat`);
  if (!platform?.enableUiService || !platform.ingressUrlFormat || isFollower(job)) return;
  const { path } = toAddress(platform.ingressUrlFormat, values, "--ingress-url-format");
  if (path === "") return;
  conf.setDefault("spark.ui.proxyBase", path);
  conf.setDefault("spark.ui.proxyRedirectUri", "/");
}
