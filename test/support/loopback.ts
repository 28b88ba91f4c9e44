// Servers on loopback that note who asks them what: an API server, proxies and an OIDC issuer.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import * as http from "node:http";
import * as https from "node:https";
import * as net from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { WebSocketServer } from "ws";

function makeCertificates() {
  const cwd = mkdtempSync(join(tmpdir(), "pki-"));
  const make = (name, issuer?, names?) => {
    const words = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.crt`;
    const more = [issuer && `-CA ${issuer}.crt -CAkey ${issuer}.key`, names && `-addext subjectAltName=${names}`];
    execFileSync("openssl", [words, ...more].filter(Boolean).join(" ").split(" "), { cwd, stdio: "pipe" });
    const read = (extension) => readFileSync(join(cwd, `${name}.${extension}`), "utf8");
    return { cert: read("crt"), key: read("key") };
  };
  const names = "IP:127.0.0.1,IP:0.0.0.0,IP:10.0.0.1,DNS:localhost,DNS:api.test";
  const all = {
    root: make("root"),
    ca: make("ca", "root"),
    stranger: make("stranger"),
    server: make("server", "ca", names),
    strangersServer: make("other", "stranger", names),
    ann: make("ann", "ca"),
    bob: make("bob", "ca"),
  };
  rmSync(cwd, { recursive: true });
  return all;
}

export const PKI = makeCertificates();

const GROUP = { groupVersion: "sparkoperator.k8s.io/v1beta2", version: "v1beta2" };
const RESOURCE = { name: "sparkapplications", kind: "SparkApplication", namespaced: true, verbs: ["list"] };
const ANSWERS: [RegExp, object][] = [
  [/\/api$/, { kind: "APIVersions", versions: [] }],
  [/\/apis$/, { kind: "APIGroupList", groups: [{ name: "sparkoperator.k8s.io", versions: [GROUP] }] }],
  [/\/v1beta2$/, { kind: "APIResourceList", groupVersion: GROUP.groupVersion, resources: [RESOURCE] }],
  [/./, { kind: "SparkApplicationList", apiVersion: GROUP.groupVersion, metadata: {}, items: [] }],
];

/** What every issuer of ours calls itself, wherever it listens. */
const ISSUER = "https://issuer.test";

export const jwt = (sub, secondsLeft, aud = "cli") => {
  const iat = Math.floor(Date.now() / 1000);
  return [{ alg: "RS256" }, { iss: ISSUER, aud, sub, iat, exp: iat + secondsLeft }, "signature"]
    .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
    .join(".");
};

/** An issuer's answer, with the fields that OpenID Connect requires. */
export const granting = (tokens): [number, object] => [200, { access_token: "a", token_type: "Bearer", ...tokens }];

function describe({ url, headersDistinct, socket }) {
  const headers = Object.entries<string[]>(headersDistinct)
    .filter(([name]) => /^(host|authorization|impersonate-|proxy-authorization)/.test(name))
    .map(([name, values]) => [decodeURIComponent(name), values.map((value) => Buffer.from(value, "latin1")).join("|")]);
  return {
    path: url.split("?")[0],
    ...Object.fromEntries(headers),
    certificate: socket.getPeerCertificate?.().subject?.CN,
    servername: socket.servername || undefined,
  };
}

export async function startLoopback() {
  const [servers, sockets] = [[] as net.Server[], new Set<net.Socket>()];
  async function listen(server) {
    server.on("connection", (socket) => sockets.add(socket.on("error", () => {})));
    servers.push(server);
    await once(server.listen(0, "127.0.0.1"), "listening");
    return server.address().port as number;
  }

  const seen = { requests: [] as any[], streams: [] as any[], proxied: [] as any[], issuer: [] as any[] };
  const rules = {
    refuses: (_request): boolean => false,
    /** The status and body of the issuer's answer to a form. */
    grant: (_form, _authorization): [number, object] => [500, {}],
  };

  const webSockets = new WebSocketServer({ noServer: true });
  const apiServer = (server) =>
    server
      .on("request", (request, response) => {
        const described = describe(request);
        const isList = described.path.endsWith("/sparkapplications");
        if (isList) seen.requests.push(described);
        response.writeHead(isList && rules.refuses(described) ? 401 : 200, { "content-type": "application/json" });
        response.end(JSON.stringify(ANSWERS.find(([path]) => path.test(described.path))![1]));
      })
      .on("upgrade", (request, socket, head) => {
        seen.streams.push(describe(request));
        if (rules.refuses(describe(request))) return socket.end("HTTP/1.1 401 Unauthorized\r\n\r\n");
        webSockets.handleUpgrade(request, socket, head, (stream) => {
          stream.send(Buffer.from('\x03{"status":"Success"}'));
          stream.close();
        });
      });

  // A proxy leads only to our own servers, whatever host it is asked for.
  const isOurs = (port) => Object.values(ports).includes(Number(port));
  function tunnel(client, port, greeting) {
    if (!isOurs(port)) return client.destroy();
    const server = net.connect(Number(port), "127.0.0.1", () => client.write(greeting));
    sockets.add(server.on("error", () => client.destroy()));
    client.pipe(server).pipe(client);
  }
  const httpProxy = (kind, server) => {
    const note = ({ method, headers }, to) => {
      const login = Buffer.from(headers["proxy-authorization"]?.slice("Basic ".length) ?? "", "base64").toString();
      seen.proxied.push({ kind, method, to, login });
      return login;
    };
    return server
      .on("connect", (request, client) => {
        if (note(request, request.url).includes("wrong")) return client.end("HTTP/1.1 407 Who are you\r\n\r\n");
        tunnel(client, request.url.split(":").at(-1), "HTTP/1.1 200 OK\r\n\r\n");
      })
      .on("request", (request, response) => {
        const { host, port, pathname: path } = new URL(request.url);
        note(request, host);
        if (!isOurs(port)) return response.destroy();
        const { "proxy-authorization": _, ...headers } = request.headers;
        http.get({ host: "127.0.0.1", port, path, headers, agent: false }, (answer) =>
          answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
        );
      });
  };
  async function socksProxy(client) {
    const next = async (): Promise<Buffer> => (await once(client, "data"))[0];
    const hasLogin = (await next()).subarray(2).includes(2);
    client.write(Buffer.of(5, hasLogin ? 2 : 0));
    let login = "";
    if (hasLogin) {
      const bytes = await next();
      login = [bytes.subarray(2, 2 + bytes[1]), bytes.subarray(3 + bytes[1])].join(":");
      client.write(Buffer.of(1, 0));
    }
    const bytes = await next();
    const host = bytes[3] === 3 ? bytes.subarray(5, -2).toString() : bytes.subarray(4, -2).join(".");
    const port = bytes.readUInt16BE(bytes.length - 2);
    seen.proxied.push({ kind: "socks", method: "CONNECT", to: `${host}:${port}`, login });
    tunnel(client, port, Buffer.of(5, 0, 0, 1, 0, 0, 0, 0, 0, 0));
  }

  async function issuer(request, response) {
    const { url, headers } = request;
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    seen.issuer.push({ url, form, authorization: headers.authorization });
    if (url.startsWith("/moved")) return response.writeHead(302, { location: url.slice("/moved".length) }).end();
    const [status, body] =
      url === "/token"
        ? rules.grant(form, headers.authorization)
        : [200, { issuer: ISSUER, token_endpoint: `https://${headers.host}/token` }];
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  }

  const ports = {
    api: await listen(apiServer(https.createServer({ ...PKI.server, requestCert: true, rejectUnauthorized: false }))),
    plainApi: await listen(apiServer(http.createServer())),
    proxy: await listen(httpProxy("http", http.createServer())),
    tlsProxy: await listen(httpProxy("https", https.createServer(PKI.server))),
    strangersProxy: await listen(httpProxy("https", https.createServer(PKI.strangersServer))),
    socks: await listen(net.createServer((client) => void socksProxy(client).catch(() => client.destroy()))),
    issuer: await listen(https.createServer(PKI.server, issuer)),
  };
  return {
    ports,
    rules,
    seen,
    close() {
      for (const server of servers) server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
