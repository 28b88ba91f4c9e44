// As much of SPDY/3.1 as Kubernetes speaks: the client opens streams, and there is no flow control.
import { Duplex } from "node:stream";
import { constants, deflateRawSync, inflateRawSync } from "node:zlib";
import DICTIONARIES from "spdy-transport/lib/spdy-transport/protocol/spdy/dictionary.js";

const FRAME = { synStream: 1, synReply: 2, reset: 3, ping: 6 };
const CONTROL = 0x8003_0000;
const FIN = 1;
const FLUSHED = { finishFlush: constants.Z_SYNC_FLUSH };
const NO_HEADERS = deflateRawSync(Buffer.alloc(4), FLUSHED);

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function parseHeaders(block: Buffer): Map<string, string> {
  let offset = 4;
  const next = (): string => block.toString("utf8", offset + 4, (offset += 4 + block.readUInt32BE(offset)));
  return new Map(Array.from({ length: block.readUInt32BE(0) }, () => [next(), next()]));
}

export function serveSpdy(socket: Duplex, onStream: (headers: Map<string, string>, stream: Duplex) => void): void {
  const streams = new Map<number, Duplex>();
  const send = (first: number, flags: number, payload: Buffer, done?: () => void): void =>
    void socket.write(Buffer.concat([word(first), word(flags * 2 ** 24 + payload.length), payload]), () => done?.());
  // All of a connection's headers are one zlib stream, so each block may refer to those before it.
  let history: Buffer | undefined;

  function open(id: number, compressed: Buffer): void {
    const dictionary = history ?? DICTIONARIES[3];
    const block = inflateRawSync(compressed.subarray(history ? 0 : 6), { ...FLUSHED, dictionary });
    send(CONTROL + FRAME.synReply, 0, Buffer.concat([word(id), Buffer.from(history ? [] : [0x78, 0x9c]), NO_HEADERS]));
    history = Buffer.concat([dictionary, block]).subarray(-32_768);
    const stream = new Duplex({
      read: () => void socket.resume(),
      write: (chunk: Buffer, _, done) => send(id, 0, chunk, done),
      final: (done) => send(id, FIN, Buffer.alloc(0), done),
    });
    streams.set(id, stream);
    stream.on("close", () => (streams.delete(id), socket.resume()));
    onStream(parseHeaders(block), stream);
  }

  function take(first: number, flags: number, payload: Buffer): void {
    if (first === CONTROL + FRAME.synStream) open(payload.readUInt32BE(0), payload.subarray(10));
    else if (first === CONTROL + FRAME.reset) streams.get(payload.readUInt32BE(0))?.destroy();
    else if (first === CONTROL + FRAME.ping) send(first, 0, payload);
    const stream = streams.get(first);
    if (stream && payload.length > 0 && !stream.push(payload)) socket.pause();
    if (flags & FIN) stream?.push(null);
  }

  let rest = Buffer.alloc(0);
  socket.on("data", (chunk: Buffer) => {
    rest = Buffer.concat([rest, chunk]);
    for (let end; rest.length >= 8 && (end = 8 + rest.readUIntBE(5, 3)) <= rest.length; rest = rest.subarray(end))
      take(rest.readUInt32BE(0), rest.readUInt8(4), rest.subarray(8, end));
  });
  socket.on("end", () => socket.end());
  socket.on("close", () => streams.forEach((stream) => stream.push(null)));
}
