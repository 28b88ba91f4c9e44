// Who may use a server on loopback. Any web site can make a browser send requests there.
import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders, Server } from "node:http";
import { listen } from "../telemetry/endpoints.ts";

export function newToken(): string {
  return randomBytes(24).toString("base64url");
}

export function isToken(given: string | null | undefined, token: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given ?? ""), digest(token));
}

/** Another name may be one that a site has pointed at this machine. */
export function isAddressedToUs({ host }: IncomingHttpHeaders, port: number | undefined): boolean {
  return host === `127.0.0.1:${port}` || host === `localhost:${port}`;
}

/** From one of our own pages, or from the address bar. Another port of this machine is another origin. */
export function isFromOurPage({ host, origin, "sec-fetch-site": site = "none" }: IncomingHttpHeaders): boolean {
  return (origin === undefined || origin === `http://${host}`) && (site === "same-origin" || site === "none");
}

/** Returns its origin. */
export async function listenOnLoopback(server: Server, port = 0): Promise<string> {
  await listen(server, { host: "127.0.0.1", port }, "--port");
  const address = server.address();
  return `http://127.0.0.1:${typeof address === "object" ? address?.port : port}`;
}
