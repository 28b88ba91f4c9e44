// The history server's REST API, in bounded time and memory. It follows no redirect, and sends no credentials.
import * as http from "node:http";
import * as https from "node:https";
import type { Duplex } from "node:stream";
import type * as z from "zod";
import { SetupError } from "../kube/errors.ts";
import { messageOf } from "../text/error-message.ts";
import { parseJson } from "../text/json.ts";

const MAX_ANSWER_MIB = 32;
// At the first request for an application, the server reads its whole event log.
const TIMEOUT_MINUTES = 5;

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
    const { status, body } = await this.#request(`${this.url}/api/v1/${path}`, stream)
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
    const parsed = schema.safeParse(parseJson(body));
    if (!parsed.success) throw this.#failure("gave an answer that is not Spark's");
    return parsed.data;
  }

  #failure(what: string): HistoryError {
    return new HistoryError(`The history server at ${this.url} ${what}`);
  }

  async #request(url: string, stream: Duplex | undefined): Promise<{ status: number; body: string }> {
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
      const chunks: Buffer[] = [];
      let bytes = 0;
      for await (const chunk of response as AsyncIterable<Buffer>) {
        if ((bytes += chunk.length) > MAX_ANSWER_MIB * 2 ** 20)
          throw this.#failure(`sent more than the ${MAX_ANSWER_MIB} MiB that an answer may have`);
        chunks.push(chunk);
      }
      return { status: response.statusCode ?? 0, body: Buffer.concat(chunks).toString() };
    } finally {
      clearTimeout(timer);
      request.destroy();
    }
  }
}
