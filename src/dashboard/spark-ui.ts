// A job's Spark UI on a loopback port of its own. The job writes those pages, so they must not share the dashboard's origin.
import { createServer, type IncomingMessage, request, type Server, type ServerResponse } from "node:http";
import { unescape } from "node:querystring";
import { type Duplex, pipeline } from "node:stream";
import { isAddressedToUs, isFromOurPage, isToken, listenOnLoopback, newToken } from "./guard.ts";
import { messageOf } from "../text/error-message.ts";

const ENTRANCE = "/firesteel-entrance";
const TOKEN_AND_PAGE = /\?([\w-]+)(?:&page=((?:\/[\w.%-]+)*\/))?$/;

export interface SparkUi {
  /** Lets one browser in. */
  url: string;
  /** The same, at another page than the root. */
  entranceTo(page: string): string;
  server: Server;
}

function refuse(response: ServerResponse, status: number, text: string): void {
  if (response.headersSent) response.destroy();
  else
    response
      .writeHead(status, { "content-type": "text/plain; charset=utf-8", "x-content-type-options": "nosniff" })
      .end(`${text}\n`);
}

/** Spark kills a job or a stage even at a GET, and decodes a path before it routes it. */
function changesNothing({ method, url = "" }: IncomingMessage): boolean {
  const [path = ""] = url.split("?");
  return (method === "GET" || method === "HEAD") && !/\/kill(?![\w-])/i.test(unescape(path));
}

async function pass(
  incoming: IncomingMessage,
  response: ServerResponse,
  connection: Promise<Duplex>,
  proxyBase: string,
): Promise<void> {
  const stream = await connection;
  // Cookies are shared by all ports of a host, so the job gets none and sets none.
  const { cookie: _, ...headers } = incoming.headers;
  const url = incoming.url ?? "/";
  const path = proxyBase && `${url}/`.startsWith(`${proxyBase}/`) ? url.slice(proxyBase.length) || "/" : url;
  const outgoing = request({
    method: incoming.method,
    path,
    headers: { ...headers, connection: "close" },
    createConnection: () => stream,
  });
  outgoing.on("response", (answer) => {
    const { "set-cookie": __, ...answered } = answer.headers;
    pipeline(answer, response.writeHead(answer.statusCode ?? 502, answered), () => {});
  });
  outgoing.on("error", (error) => refuse(response, 502, `The Spark UI does not answer: ${error.message}`));
  response.on("close", () => stream.destroy());
  incoming.pipe(outgoing);
}

/** `proxyBase` is what Spark puts before its links, for an Ingress that takes it off again. */
export async function serveSparkUi(connect: () => Promise<Duplex>, proxyBase: string): Promise<SparkUi> {
  const token = newToken();
  const server = createServer((incoming, response) => {
    const { headers, url, socket } = incoming;
    const cookie = `firesteel-${socket.localPort}`;
    if (!isAddressedToUs(headers, socket.localPort)) return refuse(response, 403, "This is not that host");
    const [, offered, page = "/"] = url?.startsWith(ENTRANCE) ? (TOKEN_AND_PAGE.exec(url) ?? []) : [];
    if (isToken(offered, token)) {
      // A page rather than a redirect, so that the next request comes from this origin.
      const granted = {
        "set-cookie": `${cookie}=${token}; HttpOnly; SameSite=Strict; Path=/`,
        "content-type": "text/html",
        "referrer-policy": "no-referrer",
      };
      return void response.writeHead(200, granted).end(`<meta http-equiv="refresh" content="0; url=${page}">`);
    }
    const given = new RegExp(`(?:^|; )${cookie}=([^;]*)`).exec(headers.cookie ?? "")?.[1];
    // A service worker would outlive the job, and answer for whatever gets this port next.
    if (!isToken(given, token) || !isFromOurPage(headers) || headers["service-worker"])
      return refuse(response, 403, "Open the Spark UI from the dashboard");
    if (!changesNothing(incoming)) return refuse(response, 403, "The dashboard changes nothing; use firesteel kill");
    pass(incoming, response, connect(), proxyBase).catch((error: unknown) =>
      refuse(response, 502, `The Spark UI cannot be reached: ${messageOf(error)}`),
    );
  });
  const origin = await listenOnLoopback(server);
  const url = `${origin}${ENTRANCE}?${token}`;
  return { url, entranceTo: (page) => `${url}&page=${page}`, server };
}
