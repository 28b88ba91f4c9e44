// The history server's REST API, in bounded time and memory. It follows no redirect, and sends no credentials.
import * as http from "node:http";
import * as https from "node:https";
import type { Duplex } from "node:stream";
import * as z from "zod";
import { readAtMost } from "../runtime/read-at-most.ts";
import { SetupError } from "../kube/errors.ts";
import { messageOf } from "../text/error-message.ts";
import { parseJson } from "../text/json.ts";
import { ListSplitter } from "./list-splitter.ts";

/** Of an answer, or of one item of a list. */
const MAX_ANSWER_MIB = 32;
const MAX_LIST_MIB = 256;
const MAX_ITEMS = 50_000;
const NOT_SPARKS = "gave an answer that is not Spark's";
// At the first request for an application, the server reads its whole event log.
const TIMEOUT_MINUTES = 5;

type Body = AsyncIterable<Buffer>;

/** The server's answer is of no use. */
export class HistoryError extends SetupError {}

/** No answer came, so asking for another application is no use either. */
export class HistoryUnreachable extends HistoryError {}

export class HistoryClient {
  readonly url: string;
  readonly #connect: (() => Promise<Duplex>) | undefined;

  /** `connect` is for a server that has no address from here. */
  constructor(url: string, connect?: () => Promise<Duplex>) {
    [this.url, this.#connect] = [url, connect];
  }

  /** Undefined if the server has no such thing. */
  async find<T>(path: string, schema: z.ZodType<T>): Promise<T | undefined> {
    const stream = await this.#connect?.();
    const read = (body: Body): Promise<unknown> =>
      schema instanceof z.ZodArray ? this.#readList(body, schema.element) : this.#readOne(body, schema);
    const { status, value } = await this.#request(`${this.url}/api/v1/${path}`, stream, read)
      .catch((error: unknown) =>
        Promise.reject(
          error instanceof HistoryError
            ? error
            : new HistoryUnreachable(`The history server at ${this.url} gave no answer: ${messageOf(error)}`),
        ),
      )
      .finally(() => stream?.destroy());
    if (status === 404) return undefined;
    if (status !== 200)
      throw this.#failure(`answered with status ${status}${status < 404 ? ", as if it wanted a login" : ""}`);
    return value as T;
  }

  #parse(text: string, schema: z.core.$ZodType): unknown {
    const parsed = z.safeParse(schema, parseJson(text));
    if (!parsed.success) throw this.#failure(NOT_SPARKS);
    return parsed.data;
  }

  #checkSize(bytes: number, maxMiB: number, what: string): void {
    if (bytes > maxMiB * 2 ** 20) throw this.#failure(`sent more than the ${maxMiB} MiB that ${what} may have`);
  }

  async #readOne(body: Body, schema: z.core.$ZodType): Promise<unknown> {
    const bytes = await readAtMost(body, MAX_ANSWER_MIB);
    this.#checkSize(bytes?.length ?? Infinity, MAX_ANSWER_MIB, "an answer");
    return this.#parse(String(bytes), schema);
  }

  /** Ten thousand stages are some 50 MiB of text, of which we keep a twentieth. */
  async #readList(body: Body, schema: z.core.$ZodType): Promise<unknown[]> {
    const [splitter, items] = [new ListSplitter(), [] as unknown[]];
    let bytes = 0;
    for await (const chunk of body) {
      for (const text of splitter.push(chunk)) items.push(this.#parse(text, schema));
      this.#checkSize(splitter.pendingBytes, MAX_ANSWER_MIB, "an item of a list");
      this.#checkSize((bytes += chunk.length), MAX_LIST_MIB, "a list");
      if (items.length > MAX_ITEMS) throw this.#failure(`sent more than the ${MAX_ITEMS} items that a list may have`);
    }
    if (!splitter.isWhole) throw this.#failure(NOT_SPARKS);
    return items;
  }

  #failure(what: string): HistoryError {
    return new HistoryError(`The history server at ${this.url} ${what}`);
  }

  async #request(
    url: string,
    stream: Duplex | undefined,
    read: (body: Body) => Promise<unknown>,
  ): Promise<{ status: number; value: unknown }> {
    const request = (url.startsWith("https:") ? https : http).request(url, {
      headers: { accept: "application/json", connection: "close" },
      ...(stream ? { createConnection: () => stream } : { agent: false }),
    });
    const timer = setTimeout(
      () => request.destroy(new Error(`it took over ${TIMEOUT_MINUTES} minutes`)),
      TIMEOUT_MINUTES * 60_000,
    );
    try {
      const response = await new Promise<http.IncomingMessage>((resolve, reject) =>
        request.on("response", resolve).on("error", reject).end(),
      );
      const status = response.statusCode ?? 0;
      return { status, value: status === 200 ? await read(response) : undefined };
    } finally {
      clearTimeout(timer);
      request.destroy();
    }
  }
}
