// The streams of exec, attach and port-forward, which come by WebSocket or by SPDY.
import type { IncomingMessage } from "node:http";
import { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import { serveSpdy } from "./spdy.ts";

const PROTOCOL = "v4.channel.k8s.io";
// By their numbers in a WebSocket.
const COMMAND_CHANNELS = ["stdin", "stdout", "stderr", "error", "resize"];

const webSockets = new WebSocketServer({ noServer: true, handleProtocols: () => PROTOCOL });

export interface Session {
  /** Only those that the client asked for. */
  streams: Map<string, Duplex>;
  closed: Promise<unknown>;
  close: () => void;
}

function isWebSocket({ headers }: IncomingMessage): boolean {
  return headers.upgrade?.toLowerCase() === "websocket";
}

async function acceptWebSocket(request: IncomingMessage, socket: Duplex, names: string[]): Promise<Session> {
  const peer = await new Promise<WebSocket>((resolve) =>
    webSockets.handleUpgrade(request, socket, Buffer.of(), resolve),
  );
  const channels = names.map(
    (_, channel) =>
      new Duplex({
        read: () => peer.resume(),
        write: (chunk: Buffer, _, done) => peer.send(Buffer.concat([Buffer.of(channel), chunk]), () => done()),
      }),
  );
  // While input waits, so does the client's close, which is how it learns that all was read.
  peer.on(
    "message",
    (message: Buffer) => channels[message[0] ?? -1]?.push(message.subarray(1)) === false && peer.pause(),
  );
  const closed = new Promise((resolve) => peer.on("close", resolve).on("error", () => {}));
  void closed.then(() => channels.forEach((channel) => channel.push(null)));
  const streams = new Map(channels.map((channel, index) => [names[index] ?? "", channel]));
  return { streams, closed, close: () => (channels.forEach((channel) => channel.resume()), peer.close()) };
}

function acceptSpdy(socket: Duplex, protocol: string, onStream: Parameters<typeof serveSpdy>[1]): void {
  const headers = ["Connection: Upgrade", "Upgrade: SPDY/3.1", `X-Stream-Protocol-Version: ${protocol}`];
  socket.write(`HTTP/1.1 101 Switching Protocols\r\n${headers.join("\r\n")}\r\n\r\n`);
  serveSpdy(socket, onStream);
}

/** For exec and attach. */
export async function acceptCommand(
  request: IncomingMessage,
  socket: Duplex,
  query: URLSearchParams,
): Promise<Session> {
  const has = (name: string): boolean => query.get(name) === "1";
  const isWanted = [has("input"), has("output"), has("error") && !has("tty"), true, has("tty")];
  const wanted = COMMAND_CHANNELS.filter((_, channel) => isWanted[channel]);
  if (isWebSocket(request)) {
    const session = await acceptWebSocket(request, socket, COMMAND_CHANNELS);
    return { ...session, streams: new Map([...session.streams].filter(([name]) => wanted.includes(name))) };
  }
  const streams = new Map<string, Duplex>();
  const closed = new Promise((resolve) => socket.on("close", resolve));
  await new Promise<void>((resolve) =>
    acceptSpdy(socket, PROTOCOL, (headers, stream) => {
      if (streams.set(headers.get("streamtype") ?? "", stream).size === wanted.length) resolve();
    }),
  );
  return { streams, closed, close: () => (streams.get("stdin")?.resume(), void socket.end()) };
}

/** Calls `forward` for each connection that the client wants, with a stream for its data and one for an error. */
export async function acceptForwarding(
  request: IncomingMessage,
  socket: Duplex,
  query: URLSearchParams,
  forward: (port: number, data: Duplex, error?: Duplex) => Promise<void>,
): Promise<void> {
  if (isWebSocket(request)) {
    const { streams, close } = await acceptWebSocket(request, socket, ["data", "error"]);
    const [port, data] = [Number(query.get("port")), streams.get("data")];
    for (const stream of streams.values()) stream.write(Buffer.of(port & 0xff, port >> 8));
    if (data) await forward(port, data, streams.get("error"));
    return close();
  }
  const errors = new Map<string | undefined, Duplex>();
  acceptSpdy(socket, "portforward.k8s.io", (headers, stream) => {
    const id = headers.get("requestid");
    if (headers.get("streamtype") === "error") errors.set(id, stream.resume());
    else void forward(Number(headers.get("port")), stream, errors.get(id)).then(() => errors.delete(id));
  });
}
