// How clients reach a Connect server.
import type { Container } from "../../api/pod-schema.ts";
import { hasKnownVersion, isConnectServer, isSparkAtLeast, type Job } from "./job.ts";

export const CLIENT_PORT = 15_002;
export const CONNECT_PORT_KEY = "spark.connect.grpc.binding.port";

export function bindsToLoopback(properties: Record<string, string> = {}): boolean {
  return /^(127\.|localhost$|\[?::1\]?$)/.test(properties["spark.connect.grpc.binding.address"]?.trim() ?? "");
}

/** Clients must then reach the usual port, whichever the server itself listens on. */
export function isBehindProxy(properties: Record<string, string> | undefined, sidecars: Partial<Container>[]): boolean {
  const listens = sidecars.some(({ ports }) => ports?.some((port) => port["containerPort"] === CLIENT_PORT));
  return listens || bindsToLoopback(properties);
}

/** A properties file hides spark-defaults.conf, which a Connect server must read. Only Spark 4 can be told to read both. */
export function takesPropertiesAsOptions(job: Job): boolean {
  return isConnectServer(job) && !(hasKnownVersion(job.spec) && isSparkAtLeast(job.spec, 4, 0));
}
