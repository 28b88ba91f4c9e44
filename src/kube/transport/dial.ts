// Opens a connection to a server, directly or through a proxy. Requests and WebSockets both go this way.
import { once } from "node:events";
import { request } from "node:http";
import { isIP, type Socket } from "node:net";
import { checkServerIdentity, type ConnectionOptions, createSecureContext } from "node:tls";
import { promisify } from "node:util";
import { buildConnector, type Dispatcher, Pool } from "undici";
import { messageOf } from "../../text/error-message.ts";
import { basicAuthorization, type Headers, loginIn } from "../config/headers.ts";
import { type Environment, hostOf, isSocks, portOf, type Proxy } from "../config/proxy.ts";
import { systemAuthorities } from "./trust.ts";

const CONNECT_TIMEOUT_MS = 10_000;

export type Tls = Pick<ConnectionOptions, "ca" | "cert" | "key" | "rejectUnauthorized" | "servername">;

export interface Route {
  server: string;
  proxy: Proxy | undefined;
  /** Says which authorities the system trusts. */
  env: Environment;
}

type Connect = (url: URL, tunnel?: Socket) => Promise<Socket>;

function tlsConnector(
  { servername, rejectUnauthorized = true, ...keys }: Tls,
  env: Environment,
): buildConnector.connector {
  // Go trusts any certificate that it is given, and OpenSSL by default only a root.
  const trust = { ca: keys.ca ?? (rejectUnauthorized ? systemAuthorities(env) : []), allowPartialTrustChain: true };
  return buildConnector({
    timeout: CONNECT_TIMEOUT_MS,
    secureContext: createSecureContext({ ...keys, ...trust }),
    rejectUnauthorized,
    // An address may be checked, but not announced.
    servername: servername && !isIP(servername) ? servername : undefined,
    checkServerIdentity: (host, certificate) => checkServerIdentity(servername ?? host, certificate),
  });
}

function connector(tls: Tls, env: Environment): Connect {
  const plain = buildConnector({ timeout: CONNECT_TIMEOUT_MS });
  let secure: buildConnector.connector | undefined;
  return async (url, httpSocket) => {
    const { host, protocol } = url;
    const connect = protocol === "https:" ? (secure ??= tlsConnector(tls, env)) : plain;
    const address = { host, protocol, hostname: hostOf(url), port: String(portOf(url)), httpSocket };
    return (await promisify(connect)(address)) as Socket;
  };
}

function proxyHeaders({ url }: Proxy): Headers {
  const login = loginIn(url);
  return login ? { "proxy-authorization": basicAuthorization(...login) } : {};
}

async function socksTunnel({ url }: Proxy, server: URL): Promise<Socket> {
  const { SocksClient } = (await import("socks")).default;
  const [userId, password] = loginIn(url) ?? [];
  const { socket } = await SocksClient.createConnection({
    command: "connect",
    proxy: { type: 5, host: hostOf(url), port: portOf(url), userId, password },
    destination: { host: hostOf(server), port: portOf(server) },
    timeout: CONNECT_TIMEOUT_MS,
    set_tcp_nodelay: true,
  });
  return socket.setKeepAlive(true, 60_000);
}

async function httpTunnel(socket: Socket, proxy: Proxy, server: URL): Promise<Socket> {
  const path = `${server.hostname}:${portOf(server)}`;
  const headers = { ...proxyHeaders(proxy), host: path };
  const asking = request({ method: "CONNECT", path, headers, createConnection: () => socket }).end();
  const timer = setTimeout(() => asking.destroy(new Error("no answer")), CONNECT_TIMEOUT_MS);
  const [{ statusCode, statusMessage }] = await once(asking, "connect").finally(() => clearTimeout(timer));
  if (statusCode === 200) return socket;
  socket.destroy();
  throw new Error(`it answered ${statusCode} ${statusMessage}`);
}

function blame({ url, source }: Proxy, server: URL, error: unknown): never {
  const cure = source === "proxy-url" ? "" : `; to go without it, add ${hostOf(server)} to NO_PROXY`;
  throw new Error(`the proxy ${url.protocol}//${url.host} of ${source} failed: ${messageOf(error)}${cure}`);
}

export class Dialer {
  readonly #route: Route;
  readonly #server: URL;
  /** As in kubectl, an https:// proxy is held to the same TLS settings as the server. */
  readonly #connect: Connect;

  constructor(route: Route, tls: Tls) {
    this.#route = route;
    this.#server = new URL(route.server);
    this.#connect = connector(tls, route.env);
  }

  /** A connection whose other end is the server. */
  async open(): Promise<Socket> {
    const [{ proxy }, server] = [this.#route, this.#server];
    if (!proxy) return this.#connect(server);
    const opening = isSocks(proxy.url)
      ? socksTunnel(proxy, server)
      : this.#connect(proxy.url).then((socket) => httpTunnel(socket, proxy, server));
    const tunnel = await opening.catch((error: unknown) => blame(proxy, server, error));
    return server.protocol === "https:" ? this.#connect(server, tunnel) : tunnel;
  }

  /** Kept-alive connections for requests. */
  pool(maxResponseSize?: number): Dispatcher {
    const [{ proxy }, server] = [this.#route, this.#server];
    const poolOf = (open: () => Promise<Socket>): Pool =>
      // No cap on connections: the work queue bounds the requests, and one that hangs must not hold up another.
      new Pool(server.origin, {
        keepAliveTimeout: 60_000,
        maxResponseSize,
        connect: (_, done) =>
          void open().then(
            (socket) => done(null, socket),
            // Without its code, for some of which the pool would try again without end.
            (cause: unknown) => done(new Error(messageOf(cause), { cause }), null),
          ),
      });
    if (!proxy || isSocks(proxy.url) || server.protocol === "https:") return poolOf(() => this.open());

    // Many proxies open tunnels only to port 443, so a plain request is handed over whole.
    return poolOf(() => this.#connect(proxy.url).catch((error: unknown) => blame(proxy, server, error))).compose(
      (dispatch) => (options, handler) => {
        const headers = { ...(options.headers as Headers), ...proxyHeaders(proxy) };
        return dispatch({ ...options, path: server.origin + options.path, headers }, handler);
      },
    );
  }
}
