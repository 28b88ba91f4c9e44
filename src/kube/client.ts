// Plain JSON over HTTP. The generated clients drop fields that they do not know, and open a connection for each call.
import { setTimeout as delay } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import pRetry, { type RetryContext } from "p-retry";
import type { Dispatcher } from "undici";
import type { Access } from "./access.ts";
import type { Headers } from "./config/headers.ts";
import { ApiError, asRequestFailure, isTransient, toApiError, unless } from "./errors.ts";
import type { Credentials } from "./login/credentials.ts";
import type { List } from "./model/objects.ts";
import { Dialer, type Tls } from "./transport/dial.ts";
import { type Answer, exchange } from "./transport/exchange.ts";
import { TimeLimit } from "./transport/time-limit.ts";

const REQUEST_TIMEOUT_MS = 30_000;
const RETRIES = 3;
const FIRST_RETRY_MS = 100;
const PAGE_SIZE = 500;
const ANYTHING = "application/json, */*";
// Repeating at once would hold a worker four times as long, and keep the cause out of status meanwhile.
const WEBHOOK_TIMEOUT = /failed calling webhook .*(deadline exceeded|Timeout exceeded|i\/o timeout|handshake timeout)/;

export type Query = Record<string, string | number | boolean | undefined>;

type Body = Dispatcher.ResponseData["body"];
type Send<T> = (limit: TimeLimit) => Promise<[status: number, result: T]>;

export interface ApiRequest {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  path: string;
  query?: Query;
  body?: object;
  contentType?: string;
  accept?: string;
  headers?: Headers;
  timeoutMs?: number;
  /** Of brief failures. Every request of ours is safe to repeat. */
  retries?: number;
}

export interface ClientHooks {
  /** Runs before each try, and may wait or throw. */
  beforeSend?(request: ApiRequest): Promise<void> | void;
  onResponse?(method: string, status: number | "error", seconds: number): void;
}

async function* splitLines(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let partial = "";
  for await (const chunk of chunks) {
    const lines = decoder.decode(chunk, { stream: true }).split("\n");
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? "";
    yield* lines;
  }
  if (partial !== "") yield partial;
}

/** It first waits for as long as the API server has asked. */
async function shouldRetry({ error }: RetryContext): Promise<boolean> {
  if (!isTransient(error) || WEBHOOK_TIMEOUT.test(error.message)) return false;
  if (error instanceof ApiError) await delay(error.retryAfterMs);
  return true;
}

export class KubeClient {
  readonly server: string;
  readonly #access: Access;
  readonly #basePath: string;
  readonly #hooks: ClientHooks;
  #pool: { tls: Tls; dispatcher: Dispatcher } | undefined;

  constructor(access: Access, hooks: ClientHooks = {}) {
    this.server = access.server;
    this.#access = access;
    this.#basePath = new URL(access.server).pathname.replace(/\/$/, "");
    this.#hooks = hooks;
  }

  get<T>(path: string, query?: Query): Promise<T> {
    return this.json({ method: "GET", path, query });
  }

  /** Undefined if there is none. */
  find<T>(path: string): Promise<T | undefined> {
    return unless([404], this.get<T>(path));
  }

  async *pages<T>(path: string, query: Query, accept?: string): AsyncGenerator<List<T>> {
    let page: List<T> | undefined;
    do {
      const paged: Query = { ...query, limit: PAGE_SIZE, continue: page?.metadata.continue };
      page = await this.json<List<T>>({ method: "GET", path, query: paged, accept });
      // A list of metadata has null for none.
      yield { ...page, items: page.items ?? [] };
    } while (page.metadata.continue);
  }

  /** Unknown fields are refused by name, instead of being dropped. */
  create<T>(path: string, body: object, query?: Query): Promise<T> {
    return this.json({ method: "POST", path, body, query: { fieldValidation: "Strict", ...query } });
  }

  /** Also strict. */
  replace<T>(path: string, body: object): Promise<T> {
    return this.json({ method: "PUT", path, body, query: { fieldValidation: "Strict" } });
  }

  patch<T>(path: string, body: object, kind: "merge" | "strategic-merge" = "merge"): Promise<T> {
    return this.json({ method: "PATCH", path, body, contentType: `application/${kind}-patch+json` });
  }

  delete<T>(path: string, options: object = {}): Promise<T> {
    return this.json({ method: "DELETE", path, body: options });
  }

  /** Undefined if it has gone, or no longer meets the preconditions. */
  deleteIf(
    path: string,
    preconditions: { uid: string; resourceVersion?: string },
    propagationPolicy?: string,
  ): Promise<unknown> {
    return unless([404, 409], this.delete(path, { preconditions, propagationPolicy }));
  }

  async json<T>(request: ApiRequest): Promise<T> {
    return JSON.parse(await this.text(request));
  }

  text(request: ApiRequest): Promise<string> {
    return this.#repeat(request, async (limit) => {
      const credentials = await this.#access.credentials();
      const answer = await exchange(this.#poolFor(credentials), this.#toOptions(request, credentials), limit);
      if (answer.statusCode >= 300) throw this.#refusal(answer, credentials);
      return [answer.statusCode, answer.text];
    });
  }

  /** For an answer that may be too large to hold. The time limit and the retries cover `consume` too. */
  stream<T>(request: ApiRequest, consume: (body: Body) => Promise<T>): Promise<T> {
    return this.#repeat(request, async (limit) => {
      const stop = new AbortController();
      limit.onExpiry((reason) => stop.abort(reason));
      const { statusCode, body } = await this.#open(request, { signal: stop.signal }, limit);
      return [statusCode, await consume(body)];
    });
  }

  /** The lines of a response that stays open. It fails when nothing arrives for `silenceMs`. */
  async lines(request: ApiRequest, signal: AbortSignal, silenceMs: number): Promise<AsyncIterable<string>> {
    try {
      const limits = { signal, headersTimeout: Math.min(silenceMs, REQUEST_TIMEOUT_MS), bodyTimeout: silenceMs };
      return splitLines((await this.#open(request, limits)).body);
    } catch (error) {
      throw asRequestFailure(error, this.server);
    }
  }

  async close(): Promise<void> {
    await this.#pool?.dispatcher.destroy();
  }

  /** Kept-alive connections, until a certificate rotates. Requests on the old ones then run to their end. */
  #poolFor({ tls }: Credentials): Dispatcher {
    if (this.#pool && (this.#pool.tls === tls || isDeepStrictEqual(this.#pool.tls, tls))) this.#pool.tls = tls;
    else {
      this.#pool?.dispatcher.close().catch(() => {});
      this.#pool = { tls, dispatcher: new Dialer(this.#access, tls).pool() };
    }
    return this.#pool.dispatcher;
  }

  #refusal({ statusCode, headers, text }: Answer, credentials: Credentials): ApiError {
    if (statusCode === 401) this.#access.expire(credentials);
    return toApiError(statusCode, text, Number(headers["retry-after"]));
  }

  #repeat<T>(request: ApiRequest, send: Send<T>): Promise<T> {
    const { retries = RETRIES } = request;
    return pRetry(() => this.#try(request, send), {
      retries,
      minTimeout: FIRST_RETRY_MS,
      randomize: true,
      shouldRetry,
    });
  }

  async #try<T>(request: ApiRequest, send: Send<T>): Promise<T> {
    await this.#hooks.beforeSend?.(request);
    const limit = new TimeLimit(request.timeoutMs ?? REQUEST_TIMEOUT_MS);
    const startMs = performance.now();
    let status: number | "error" = "error";
    try {
      const [statusCode, result] = await send(limit);
      status = statusCode;
      return result;
    } catch (error) {
      if (error instanceof ApiError) status = error.status;
      throw asRequestFailure(error, this.server);
    } finally {
      limit.clear();
      this.#hooks.onResponse?.(request.method, status, (performance.now() - startMs) / 1000);
    }
  }

  #toOptions(request: ApiRequest, credentials: Credentials): Dispatcher.DispatchOptions {
    const { method, path, query = {}, body, contentType = "application/json", accept = ANYTHING } = request;
    const parameters = Object.entries(query).flatMap(([name, value]) =>
      value === undefined ? [] : `${name}=${encodeURIComponent(value)}`,
    );
    return {
      method,
      path: `${this.#basePath}${path}${parameters.length > 0 ? "?" : ""}${parameters.join("&")}`,
      headers: {
        "user-agent": "firesteel",
        accept,
        "content-type": body && contentType,
        ...credentials.headers,
        ...request.headers,
      },
      body: body && JSON.stringify(body),
      // Or undici would close the connection after each DELETE, for having a body.
      reset: false,
    };
  }

  async #open(
    request: ApiRequest,
    limits: Partial<Dispatcher.RequestOptions>,
    timeLimit?: TimeLimit,
  ): Promise<Dispatcher.ResponseData> {
    const credentials = await this.#access.credentials();
    const response = await new Promise<Dispatcher.ResponseData>((resolve, reject) => {
      // undici heeds a signal only once it has connected.
      timeLimit?.onExpiry(reject);
      this.#poolFor(credentials)
        .request({ ...limits, ...this.#toOptions(request, credentials) })
        .then(resolve, reject);
    });
    const { statusCode, headers, body } = response;
    if (statusCode >= 300) throw this.#refusal({ statusCode, headers, text: await body.text() }, credentials);
    return response;
  }
}
