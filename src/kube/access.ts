// Where the API server is and who we are. The only user of @kubernetes/client-node, for its ways of logging in.
import { existsSync, readFileSync } from "node:fs";
import type { RequestOptions } from "node:https";
import { homedir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import type { ConnectionOptions } from "node:tls";
import { KubeConfig } from "@kubernetes/client-node";
import { parse } from "yaml";
import { decodeText } from "../input/decode.ts";
import { messageOf } from "../text/error-message.ts";
import { SetupError } from "./errors.ts";

const SERVICE_ACCOUNT_DIR = "/var/run/secrets/kubernetes.io/serviceaccount";

export interface Credentials {
  tls: ConnectionOptions;
  headers: Record<string, string>;
  proxyAgent: RequestOptions["agent"];
}

export interface Access {
  server: string;
  proxyUrl: string | undefined;
  /** The context's namespace, or the pod's own. */
  namespace: string;
  /** Reads them afresh, because tokens and certificates rotate. */
  credentials(): Promise<Credentials>;
}

export interface AccessOptions {
  kubeconfig?: string;
  context?: string;
  /** Picks the context by its API server. */
  server?: string;
}

interface Loaded {
  config: KubeConfig;
  /** By user name. The library reads a token file once or not at all, so we read it ourselves. */
  tokenFiles: Map<string, string>;
}

function addNew<T extends { name: string }>(list: T[], more: T[]): void {
  list.push(...more.filter(({ name }) => !list.some((existing) => existing.name === name)));
}

/** As kubectl merges them: the first file to define a name wins. */
function loadFiles(files: string[]): Loaded {
  const loaded: Loaded = { config: new KubeConfig(), tokenFiles: new Map() };
  for (const file of files) {
    const one = new KubeConfig();
    let users: { name: string; user?: { tokenFile?: string } }[];
    try {
      const text = decodeText(readFileSync(file), file);
      one.loadFromString(text);
      users = parse(text)?.users ?? [];
    } catch (error) {
      // A YAML error goes on to quote the file, which holds keys.
      throw new SetupError(`Cannot read the kubeconfig ${file}: ${messageOf(error).split("\n")[0]}`);
    }
    one.makePathsAbsolute(dirname(file));
    for (const { name, user } of users) {
      if (user?.tokenFile && !loaded.config.getUser(name))
        loaded.tokenFiles.set(name, resolve(dirname(file), user.tokenFile));
    }
    addNew(loaded.config.clusters, one.clusters);
    addNew(loaded.config.users, one.users);
    addNew(loaded.config.contexts, one.contexts);
    loaded.config.currentContext ||= one.currentContext;
  }
  return loaded;
}

function loadInCluster(host: string, port = "443"): Loaded {
  const name = "in-cluster";
  const server = `https://${host.includes(":") ? `[${host}]` : host}:${port}`;
  const namespace = readFileSync(join(SERVICE_ACCOUNT_DIR, "namespace"), "utf8").trim();
  const config = new KubeConfig();
  config.loadFromOptions({
    clusters: [{ name, server, caFile: join(SERVICE_ACCOUNT_DIR, "ca.crt") }],
    users: [{ name }],
    contexts: [{ name, cluster: name, user: name, namespace }],
    currentContext: name,
  });
  return { config, tokenFiles: new Map([[name, join(SERVICE_ACCOUNT_DIR, "token")]]) };
}

function chooseSource({ kubeconfig }: AccessOptions, env: NodeJS.ProcessEnv): () => Loaded {
  if (kubeconfig !== undefined) return () => loadFiles([kubeconfig]);
  if (env["KUBECONFIG"]) {
    const named = env["KUBECONFIG"].split(delimiter).filter((file) => file !== "");
    return () => loadFiles(named.some((file) => existsSync(file)) ? named.filter((file) => existsSync(file)) : named);
  }
  const host = env["KUBERNETES_SERVICE_HOST"];
  if (host && existsSync(join(SERVICE_ACCOUNT_DIR, "token")))
    return () => loadInCluster(host, env["KUBERNETES_SERVICE_PORT"]);
  const home = join(homedir(), ".kube/config");
  if (existsSync(home)) return () => loadFiles([home]);
  throw new SetupError(
    "No cluster is configured: pass --kubeconfig, set KUBECONFIG, or run in a pod with a service account",
  );
}

async function readCredentials({ config, tokenFiles }: Loaded): Promise<Credentials> {
  const options: RequestOptions = {};
  await config.applyToHTTPSOptions(options);
  const headers = Object.fromEntries(
    Object.entries(options.headers ?? {}).map(([name, value]) => [name.toLowerCase(), String(value)]),
  );
  const tokenFile = tokenFiles.get(config.getCurrentUser()?.name ?? "");
  if (tokenFile) headers["authorization"] = `Bearer ${readFileSync(tokenFile, "utf8").trim()}`;
  else if (options.auth) headers["authorization"] = `Basic ${Buffer.from(options.auth).toString("base64")}`;

  const { ca, cert, key, rejectUnauthorized = true } = options;
  const cluster = config.getCurrentCluster();
  const tls = { ca, cert, key, rejectUnauthorized, servername: cluster?.tlsServerName };
  return { headers, tls, proxyAgent: cluster?.proxyUrl ? options.agent : undefined };
}

/** Credentials go only to the address that the kubeconfig has them for. */
function contextFor(server: string, config: KubeConfig, named: string | undefined): string {
  const normal = (url = ""): string => (URL.canParse(url) ? new URL(url).href.replace(/\/$/, "") : url);
  const names = config.contexts
    .filter(({ cluster }) => normal(config.getCluster(cluster)?.server) === normal(server))
    .map(({ name }) => name);
  const chosen =
    names.find((name) => name === (named ?? config.currentContext)) ??
    (named === undefined && names.length === 1 ? names[0] : undefined);
  if (chosen !== undefined) return chosen;
  if (names.length === 0)
    throw new SetupError(`No context of the kubeconfig has the server ${server}; add one, or leave --master out`);
  throw new SetupError(`Choose a context for ${server} with --context: ${names.join(", ")}`);
}

export function loadAccess(options: AccessOptions, env: NodeJS.ProcessEnv): Access {
  const load = chooseSource(options, env);
  const { config } = load();
  // Pinned: `kubectl config use-context` must not move a running operator to another cluster's credentials.
  const context = options.server
    ? contextFor(options.server, config, options.context)
    : (options.context ?? config.currentContext);
  config.setCurrentContext(context);
  const cluster = config.getCurrentCluster();
  if (!cluster) {
    const names = config.contexts.map(({ name }) => name).join(", ") || "none";
    throw new SetupError(
      `The kubeconfig has no ${context ? `usable context ${context}` : "current context"}; it has: ${names}`,
    );
  }
  return {
    server: cluster.server,
    proxyUrl: cluster.proxyUrl,
    namespace: config.getContextObject(context)?.namespace ?? "default",
    async credentials() {
      const loaded = load();
      loaded.config.setCurrentContext(context);
      return readCredentials(loaded);
    },
  };
}
