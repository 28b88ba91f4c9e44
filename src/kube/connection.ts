import { isDeepStrictEqual } from "node:util";
import type { Dispatcher } from "undici";
import type { Access } from "./access.ts";
import type { Headers } from "./config/headers.ts";
import { Dialer, type Tls } from "./transport/dial.ts";

export interface Channel {
  dispatcher: Dispatcher;
  headers: Headers;
  /** After a 401. */
  expireCredentials: () => void;
}

/** Kept-alive connections to the API server, with credentials that follow their rotation. */
export class Connection {
  readonly #access: Access;
  #current: { tls: Tls; dispatcher: Dispatcher } | undefined;

  constructor(access: Access) {
    this.#access = access;
  }

  async channel(): Promise<Channel> {
    const credentials = await this.#access.credentials();
    const { tls, headers } = credentials;
    const previous = this.#current;
    const isSame = previous !== undefined && (previous.tls === tls || isDeepStrictEqual(previous.tls, tls));
    const dispatcher = isSame ? previous.dispatcher : new Dialer(this.#access, tls).pool();
    this.#current = { tls, dispatcher };
    // Requests on the old connections run to their end.
    if (!isSame) previous?.dispatcher.close().catch(() => {});
    return { dispatcher, headers, expireCredentials: () => this.#access.expire(credentials) };
  }

  async close(): Promise<void> {
    await this.#current?.dispatcher.destroy();
  }
}
