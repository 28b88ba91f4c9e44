// Which context is meant, and what it says.
import { textOf, valueAt } from "../../text/json.ts";
import { maskSecrets } from "../../text/secrets.ts";
import type { Entry, Kubeconfig } from "./document.ts";
import { type Cluster, clusterSchema, contextSchema, readEntry, type User, userSchema } from "./entries.ts";

export interface Choice {
  context?: string;
  /** Picks the context by its API server. */
  server?: string;
}

export interface Target {
  /** Without a slash at its end, a query or a password. */
  server: string;
  cluster: Cluster;
  user: User;
}

/** A bare host and port mean plain HTTP, whatever certificates the entry has. */
export function parseAddress(address: string): URL | undefined {
  return URL.parse(address.includes("://") ? address : `http://${address}`) ?? undefined;
}

function normalServer(server: string): string | undefined {
  const url = parseAddress(server);
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  return url.origin + url.pathname.replace(/\/+/g, "/").replace(/\/$/, "");
}

function fieldOf(entries: Entry[], name: string, field: string): string {
  return textOf(valueAt(entries.find((entry) => entry.name === name)?.fields, field)) ?? "";
}

function serverOf({ contexts, clusters }: Kubeconfig, context: string): string {
  return fieldOf(clusters, fieldOf(contexts, context, "cluster"), "server");
}

function contextNames({ contexts }: Kubeconfig): string[] {
  return [...new Set(contexts.map(({ name }) => name))];
}

function contextsAt(config: Kubeconfig, server: string): string[] {
  const wanted = normalServer(server);
  return wanted ? contextNames(config).filter((name) => normalServer(serverOf(config, name)) === wanted) : [];
}

export function namespaceOf(config: Kubeconfig, context: string): string {
  return fieldOf(config.contexts, context, "namespace");
}

/** Whether a pod's service account takes the kubeconfig's place: only where that names no server to go to. */
export function yieldsTo(account: Kubeconfig, config: Kubeconfig, { context, server }: Choice): boolean {
  if (server) return contextsAt(config, server).length === 0 && contextsAt(account, server).length > 0;
  const name = context || config.currentContext;
  if (contextNames(config).includes(name)) return serverOf(config, name) === "";
  return name === "" || name === account.currentContext;
}

/** Credentials go only to the address that the kubeconfig has them for. */
export function chooseContext(config: Kubeconfig, { context, server }: Choice): string {
  const preferred = context || config.currentContext;
  if (!server) return preferred;
  const names = contextsAt(config, server);
  const [only, ...others] = names;
  if (only === undefined)
    throw new Error(`No context of the kubeconfig has the server ${server}; add one, or leave --master out`);
  if (names.includes(preferred)) return preferred;
  if (!context && others.length === 0) return only;
  throw new Error(`Choose a context for ${server} with --context: ${names.join(", ")}`);
}

export function targetOf(config: Kubeconfig, name: string): Target {
  const context = readEntry(contextSchema, config.contexts, name);
  if (context.file === "") {
    const names = contextNames(config).join(", ") || "none";
    throw new Error(`The kubeconfig has no ${name ? `usable context ${name}` : "current context"}; it has: ${names}`);
  }
  const cluster = readEntry(clusterSchema, config.clusters, context.cluster);
  const server = normalServer(cluster.server);
  if (server) return { server, cluster, user: readEntry(userSchema, config.users, context.user) };
  const fault = cluster.server
    ? `has the server ${maskSecrets(cluster.server)}, which is not like https://HOST:PORT`
    : cluster.file
      ? "has no server"
      : "is not defined";
  throw new Error(`The kubeconfig has no usable context ${name}: its cluster "${cluster.name}" ${fault}`);
}
