import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { SetupError } from "../kube/errors.ts";
import { messageOf } from "../text/error-message.ts";

export interface Answer {
  status: number;
  body: string;
  contentType?: string;
}

export type Routes = Map<string, () => Answer | Promise<Answer>>;

export interface Address {
  /** Undefined for every interface. */
  host: string | undefined;
  port: number;
}

/** A health check's answer: what is wrong, or nothing. */
export function verdict(problem: string | false): Answer {
  return problem ? { status: 503, body: `${problem}\n` } : { status: 200, body: "ok\n" };
}

async function answer(routes: Routes, url = ""): Promise<Answer> {
  try {
    return (
      (await routes.get(url.replace(/\?.*/, ""))?.()) ?? {
        status: 404,
        body: `Try ${[...routes.keys()].join(" or ")}\n`,
      }
    );
  } catch (error) {
    return { status: 500, body: `${messageOf(error)}\n` };
  }
}

/** `flag` is the one that chooses the address. */
export async function listen(server: Server, address: Address, flag: string): Promise<void> {
  await once(server.listen(address), "listening").catch((error: unknown) => {
    throw new SetupError(`Cannot listen on port ${address.port} (${messageOf(error)}); choose another with ${flag}`);
  });
}

export async function serve(address: Address, routes: Routes, flag: string): Promise<Server> {
  const server = createServer((request, response) => {
    void answer(routes, request.url).then(({ status, body, contentType = "text/plain; charset=utf-8" }) =>
      response.writeHead(status, { "content-type": contentType }).end(body),
    );
  });
  await listen(server, address, flag);
  return server;
}
