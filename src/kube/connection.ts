import { isDeepStrictEqual } from "node:util";
import { type Dispatcher, Pool, ProxyAgent } from "undici";
import type { Access, Credentials } from "./access.ts";

const REFRESH_EVERY_MS = 60_000;
const CONNECT_TIMEOUT_MS = 10_000;

export interface Channel {
  dispatcher: Dispatcher;
  headers: Record<string, string>;
}

/** Kept-alive connections to the API server, with credentials that follow their rotation. */
export class Connection {
  readonly #access: Access;
  #current: (Channel & Credentials) | undefined;
  #refreshing: Promise<Channel> | undefined;
  #refreshAtMs = 0;

  constructor(access: Access) {
    this.#access = access;
  }

  async channel(): Promise<Channel> {
    if (this.#current && performance.now() < this.#refreshAtMs) return this.#current;
    this.#refreshing ??= this.#refresh().finally(() => (this.#refreshing = undefined));
    return this.#refreshing;
  }

  /** After a 401. */
  expireCredentials(): void {
    this.#refreshAtMs = 0;
  }

  async close(): Promise<void> {
    await this.#current?.dispatcher.destroy();
  }

  async #refresh(): Promise<Channel> {
    const credentials = await this.#access.credentials();
    const previous = this.#current;
    const isSame = previous !== undefined && isDeepStrictEqual(previous.tls, credentials.tls);
    this.#current = { ...credentials, dispatcher: isSame ? previous.dispatcher : this.#dispatcher(credentials) };
    this.#refreshAtMs = performance.now() + REFRESH_EVERY_MS;
    // Requests on the old connections run to their end.
    if (!isSame) previous?.dispatcher.close().catch(() => {});
    return this.#current;
  }

  #dispatcher({ tls }: Credentials): Dispatcher {
    const { server, proxyUrl } = this.#access;
    const connect = { ...tls, timeout: CONNECT_TIMEOUT_MS };
    // No cap on connections: the work queue bounds the requests, and one that hangs must not hold up another.
    const options = { keepAliveTimeout: 60_000 };
    if (proxyUrl) return new ProxyAgent({ ...options, uri: proxyUrl, requestTls: connect });
    return new Pool(new URL(server).origin, { ...options, connect });
  }
}
