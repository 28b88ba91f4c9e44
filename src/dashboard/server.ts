// The dashboard's routes. It only reads the cluster.
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { ApiError } from "../kube/errors.ts";
import type { Feed } from "./feed.ts";
import { isAddressedToUs, isFromOurPage, isToken } from "./guard.ts";
import { messageOf } from "../text/error-message.ts";
import type { Queries } from "./queries.ts";

export interface DashboardParts {
  token: string;
  /** By URL path. They hold nothing of the cluster, so they need no token. */
  files: Map<string, { type: string; bytes: Uint8Array }>;
  feed: Feed;
  queries: Queries;
}

const HEADERS = {
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

function head(response: ServerResponse, status: number, type: string): ServerResponse {
  return response.writeHead(status, { ...HEADERS, "content-type": `${type}; charset=utf-8` });
}

async function ask(queries: Queries, { pathname, searchParams }: URL): Promise<unknown> {
  const parameter = (name: string): string => searchParams.get(name) ?? "";
  if (pathname === "/api/trend") return queries.trend(parameter("namespace"), parameter("name"));
  const attempt = Number(parameter("attempt")) || undefined;
  const app = await queries.application(parameter("namespace"), parameter("name"));
  if (pathname === "/api/detail") return queries.detail(app);
  if (pathname === "/api/configuration") return queries.configuration(app);
  if (pathname === "/api/log") return queries.log(app, parameter("pod"));
  if (pathname === "/api/kept-log")
    return queries.keptLog(app, attempt ?? 0, parameter("role") === "executor" ? "executor" : "driver");
  if (pathname === "/api/report") return queries.report(app, attempt);
  if (pathname === "/api/spark-ui") return queries.sparkUi(app, attempt);
  throw new ApiError(404, "There is no such route");
}

async function answer(
  { token, files, feed, queries }: DashboardParts,
  { headers, method, url = "", socket }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (!isAddressedToUs(headers, socket.localPort) || method !== "GET")
    throw new ApiError(403, "This is not that host, or not a GET");
  const file = files.get(url);
  if (file) return void head(response, 200, file.type).end(file.bytes);
  // A header, which no link or form can send, rather than a cookie, which every port of this machine would get.
  if (!isFromOurPage(headers) || !isToken(headers.authorization, `Bearer ${token}`))
    throw new ApiError(403, "Open the address that `firesteel ui` printed: it has the token");
  if (url === "/api/list") return feed.serve(head(response, 200, "application/x-ndjson"));
  const body = JSON.stringify(await ask(queries, new URL(url, "http://dashboard")));
  head(response, 200, "application/json").end(body);
}

export function createDashboard(parts: DashboardParts): Server {
  return createServer((request, response) => {
    answer(parts, request, response).catch((error: unknown) =>
      head(response, error instanceof ApiError ? error.status : 502, "text/plain").end(messageOf(error)),
    );
  });
}
