// Tells the applications that run their clients' code, and the ways to them that someone asked for.
import * as z from "zod";
import type { Application } from "../../api/application.ts";
import { type NetworkPolicyOptions, networkPolicySchema, type Peer } from "../../api/network-policy-schema.ts";
import { specSchema } from "../../api/spec-schema.ts";
import { orUnset } from "../../application/decide/spec-facts.ts";
import type { ReadonlyConf } from "../../spark/conf/conf.ts";
import { CONNECT_SERVER_CLASS, SERVER_CLASSES } from "../../spark/model/classes.ts";
import { CLIENT_PORT, CONNECT_PORT_KEY } from "../../spark/model/connect.ts";
import { type Master, parseMaster } from "../../spark/model/master.ts";
import type { Platform } from "../../spark/model/platform.ts";
import { exporterPort } from "../../spark/properties/monitoring.ts";
import { fieldsOf, textOf } from "../../text/json.ts";
import { type Named, portsOf } from "./objects.ts";

/** A port of the pod, and who needs it. Without `from`, anyone may. */
export interface Opening {
  port: number | string;
  from?: Peer[];
}

export interface Server {
  /** Whoever reaches one of these runs code. */
  clientPorts: number[];
  /** A Service may lead to a port by its name, where `options` has its number. */
  portsByName: Record<string, number>;
  options: NetworkPolicyOptions;
  openings: Opening[];
}

export const OUTSIDE: Peer[] = [{ ipBlock: { cidr: "0.0.0.0/0" } }, { ipBlock: { cidr: "::/0" } }];
const CONNECT_PLUGIN = "org.apache.spark.sql.connect.SparkConnectPlugin";
const PLUGIN_KEYS = ["plugins", "plugins.defaultList", "driver.extraJavaOptions", "driver.defaultJavaOptions"];
const THRIFT_PORTS = { binary: 10_000, http: 10_001 };

// Each is read by itself: a server goes on running under an edit that is refused.
const { shape } = specSchema;
const serverSchema = z
  .object({
    master: orUnset(shape.master),
    mode: orUnset(shape.mode),
    mainClass: orUnset(shape.mainClass),
    arguments: orUnset(shape.arguments),
    sparkConf: orUnset(shape.sparkConf),
    hadoopConf: orUnset(shape.hadoopConf),
    monitoring: orUnset(shape.monitoring),
    sparkUIOptions: orUnset(shape.sparkUIOptions),
    driverIngressOptions: orUnset(shape.driverIngressOptions),
    networkPolicy: orUnset(networkPolicySchema),
    driver: shape.driver.unwrap().pick({ env: true, envVars: true }).catch({}),
  })
  .catch({ driver: {} });
type ServerSpec = z.infer<typeof serverSchema>;

export function isPublished(serviceType: unknown): boolean {
  return serviceType === "NodePort" || serviceType === "LoadBalancer";
}

function hasConnectPlugin(sparkConf: unknown, conf?: ReadonlyConf): boolean {
  const valueOf = (key: string): string | undefined => conf?.get(key) ?? textOf(fieldsOf(sparkConf)[key]);
  return PLUGIN_KEYS.some((key) => valueOf(`spark.${key}`)?.includes(CONNECT_PLUGIN));
}

/** Every job is asked this, so it parses nothing. `conf` is given where properties files have been read. */
export function isServer({ spec }: Pick<Application, "spec">, conf?: ReadonlyConf): boolean {
  const { mainClass, sparkConf, networkPolicy } = fieldsOf(spec);
  return (
    SERVER_CLASSES.includes(textOf(mainClass)?.trim() ?? "") ||
    hasConnectPlugin(sparkConf, conf) ||
    networkPolicy !== undefined
  );
}

function toPort(text: string | undefined, fallback: number): number {
  const port = Number(text);
  return Number.isInteger(port) && port > 0 && port <= 65_535 ? port : fallback;
}

/** Hive takes a variable over --hiveconf, and that over Spark's properties. */
function thriftSetting(
  { driver, arguments: words, sparkConf, hadoopConf }: ServerSpec,
  key: string,
): string | undefined {
  const variable = key.toUpperCase().replaceAll(".", "_");
  return (
    driver.env?.findLast(({ name }) => name === variable)?.value ??
    driver.envVars?.[variable] ??
    words?.findLast((word) => word.startsWith(`${key}=`))?.slice(key.length + 1) ??
    sparkConf?.[`spark.${key}`] ??
    hadoopConf?.[key] ??
    sparkConf?.[`spark.hadoop.${key}`]
  );
}

function thriftPorts(spec: ServerSpec): number[] {
  const mode = thriftSetting(spec, "hive.server2.transport.mode")?.trim().toLowerCase();
  return mode === "http"
    ? [toPort(thriftSetting(spec, "hive.server2.thrift.http.port"), THRIFT_PORTS.http)]
    : [toPort(thriftSetting(spec, "hive.server2.thrift.port"), THRIFT_PORTS.binary)];
}

function clientPortsOf(spec: ServerSpec): number[] {
  const mainClass = spec.mainClass?.trim() ?? "";
  const connect = [toPort(spec.sparkConf?.[CONNECT_PORT_KEY], CLIENT_PORT)];
  const servesConnect = mainClass === CONNECT_SERVER_CLASS || hasConnectPlugin(spec.sparkConf);
  const servesThrift = mainClass !== CONNECT_SERVER_CLASS && SERVER_CLASSES.includes(mainClass);
  // A program that starts a server itself may start either.
  if (servesConnect === servesThrift) return [...connect, ...thriftPorts(spec)];
  return servesConnect ? connect : thriftPorts(spec);
}

function portsByNameOf({ sparkConf = {} }: ServerSpec): Record<string, number> {
  return {
    "driver-rpc-port": toPort(sparkConf["spark.driver.port"], 7078),
    blockmanager: toPort(sparkConf["spark.driver.blockManager.port"], 7079),
    "spark-ui": toPort(sparkConf["spark.ui.port"], 4040),
    "spark-connect": toPort(sparkConf[CONNECT_PORT_KEY], CLIENT_PORT),
  };
}

/** Another manager's executors, and YARN's proxy for the UI, come from addresses that we do not know. */
function portsForManager(kind: Master["kind"] | "bad"): string[] {
  if (kind !== "standalone" && kind !== "mesos" && kind !== "yarn") return [];
  return ["driver-rpc-port", "blockmanager", ...(kind === "yarn" ? ["spark-ui"] : [])];
}

/** Undefined if its driver runs under another manager, and so not in its pod. */
export function serverOf(app: Named & { spec: unknown }, platform: Platform): Server | undefined {
  const spec = serverSchema.parse(app.spec);
  const master = parseMaster(spec.master ?? "");
  const forManager = portsForManager(master.kind);
  const mode = (master.kind === "yarn" && master.mode) || (spec.mode ?? "cluster");
  if (forManager.length > 0 && mode === "cluster") return undefined;

  const exposed = portsOf(app, spec, platform).flatMap(({ targetPort: port, serviceType, ingressURLFormat }) => [
    ...(isPublished(serviceType) ? [{ port, from: OUTSIDE }] : []),
    ...(ingressURLFormat ? [{ port }] : []),
  ]);
  const exporter = exporterPort(spec, "driver");
  const scraped = exporter ? [{ port: exporter.port, from: [{ namespaceSelector: {} }] }] : [];
  return {
    clientPorts: clientPortsOf(spec),
    portsByName: portsByNameOf(spec),
    options: spec.networkPolicy,
    openings: [...exposed, ...scraped, ...forManager.map((port) => ({ port }))],
  };
}
