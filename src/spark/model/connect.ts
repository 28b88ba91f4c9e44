// How clients reach a Connect server.
import type { Container } from "../../api/pod-schema.ts";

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
