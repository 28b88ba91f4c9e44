// exec, attach and port-forward: numbered channels in one WebSocket, each message led by its channel's number.
import { Duplex } from "node:stream";
import { text } from "node:stream/consumers";
import { WebSocket } from "ws";
import type { Access } from "./access.ts";
import { asRequestFailure, ConnectionError, hasStatus, toApiError } from "./errors.ts";
import { Dialer } from "./transport/dial.ts";

const PROTOCOL = "v4.channel.k8s.io";
const HANDSHAKE_TIMEOUT_MS = 30_000;
// Load balancers cut a connection that has been silent for a minute.
const PING_EVERY_MS = 15_000;
// The answer to a close comes when the pod has read all before it, which a busy shell may do hours later.
const NO_CLOSE_TIMEOUT = { closeTimeout: 2 ** 31 - 1 };
// WebSocket's code for a connection that ended without that answer.
const CUT_OFF = 1006;

export const CHANNEL = { input: 0, output: 1, errors: 2, result: 3, resize: 4 } as const;

export interface Channels {
  /** Resolves when the bytes have left, so a caller that waits for it buffers nothing. */
  send(channel: number, bytes: Uint8Array): Promise<void>;
  closed: Promise<void>;
  /** Closes it behind all that was sent, and fails unless the other end has read that. */
  finish(): Promise<void>;
  close(): void;
}

/** One that is full returns a promise. Nothing more is taken from the network until that settles. */
type Reader = (channel: number, bytes: Buffer) => Promise<unknown> | void;

function deliver(socket: WebSocket, read: Reader): void {
  socket.on("message", (message: Buffer) => {
    const room = read(message[0] ?? -1, message.subarray(1));
    if (room === undefined) return;
    socket.pause();
    const resume = (): void => socket.resume();
    room.then(resume, resume);
  });
}

/** With the code that it will close with. */
async function connect(access: Access, url: string, read: Reader): Promise<[WebSocket, Promise<number>]> {
  const credentials = await access.credentials();
  const connection = await new Dialer(access, credentials.tls).open();
  const socket = new WebSocket(url, PROTOCOL, {
    headers: { ...credentials.headers, "user-agent": "firesteel" },
    createConnection: () => connection,
    handshakeTimeout: HANDSHAKE_TIMEOUT_MS,
    ...NO_CLOSE_TIMEOUT,
  });
  deliver(socket, read);
  const closeCode = new Promise<number>((resolve) => socket.on("close", resolve));
  await new Promise((resolve, reject) => {
    socket.on("open", resolve).on("error", reject);
    socket.on("unexpected-response", (_, response) => {
      if (response.statusCode === 401) access.expire(credentials);
      void text(response)
        .then((body) => reject(toApiError(response.statusCode ?? 0, body)), reject)
        .finally(() => socket.terminate());
    });
  });
  return [socket, closeCode];
}

export async function openChannels(
  access: Access,
  path: string,
  query: [name: string, value: string][],
  read: Reader,
): Promise<Channels> {
  const parameters = query.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&");
  const url = `${access.server.replace(/^http/, "ws")}${path}?${parameters}`;
  const attempt = (): ReturnType<typeof connect> => connect(access, url, read);
  const [socket, closeCode] = await attempt()
    .catch((error: unknown) => (hasStatus(error, 401) ? attempt() : Promise.reject(error)))
    .catch((error: unknown) => Promise.reject(asRequestFailure(error, access.server)));
  const pings = setInterval(() => socket.ping(), PING_EVERY_MS).unref();
  socket.on("close", () => clearInterval(pings));
  return {
    send: (channel, bytes) =>
      new Promise((resolve, reject) => {
        socket.send(Buffer.concat([Buffer.of(channel), bytes]), (error) =>
          error ? reject(new ConnectionError(`The connection to the pod broke: ${error.message}`)) : resolve(),
        );
      }),
    closed: closeCode.then(() => {}),
    async finish() {
      socket.close();
      if ((await closeCode) === CUT_OFF) throw new ConnectionError("The connection to the pod broke");
    },
    close: () => socket.terminate(),
  };
}

/** Runs a command in a container, and fails unless it exits with 0. */
export async function execute(
  access: Access,
  podPath: string,
  container: string,
  command: string[],
  input?: AsyncIterable<Uint8Array>,
): Promise<void> {
  const query = Object.entries({ container, stdin: String(input !== undefined), stdout: "true", stderr: "true" });
  let [errors, result] = ["", ""];
  const channels = await openChannels(
    access,
    `${podPath}/exec`,
    [...query, ...command.map((word): [string, string] => ["command", word])],
    (channel, bytes) => {
      if (channel === CHANNEL.errors) errors = (errors + bytes.toString()).slice(-1000);
      if (channel === CHANNEL.result) result += bytes.toString();
    },
  );
  try {
    for await (const chunk of input ?? []) await channels.send(CHANNEL.input, chunk);
    await channels.closed;
  } catch (error) {
    // The command's own words say more than a connection that it closed.
    if (result === "") throw error;
  } finally {
    channels.close();
  }
  const { status, message = "the connection ended early" }: { status?: string; message?: string } = JSON.parse(
    result || "{}",
  );
  if (status !== "Success") throw new ConnectionError(errors.trim() || message);
}

/** One TCP connection to a port of a pod. */
export async function forwardPort(access: Access, podPath: string, port: number): Promise<Duplex> {
  let onRoom = (): void => {};
  const stream = new Duplex({
    read: () => onRoom(),
    write: (chunk: Buffer, _, done) => void channels.send(0, chunk).then(() => done(), done),
    destroy: (error, done) => (channels.close(), done(error)),
  });
  const greeted = new Set<number>();
  const channels = await openChannels(
    access,
    `${podPath}/portforward`,
    [["ports", String(port)]],
    (channel, message) => {
      // Channel 0 has the data and 1 the errors. Each opens with the port's number, in two bytes.
      const bytes = greeted.has(channel) ? message : message.subarray(2);
      greeted.add(channel);
      if (bytes.length === 0) return undefined;
      if (channel !== 0) return void stream.destroy(new ConnectionError(bytes.toString()));
      return stream.push(bytes) ? undefined : new Promise<void>((resolve) => (onRoom = resolve));
    },
  );
  void channels.closed.then(() => stream.push(null));
  return stream;
}
