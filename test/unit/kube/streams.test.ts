// A pod that has far more to say than its reader takes.
import { once } from "node:events";
import { createServer, get, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import type { Readable } from "node:stream";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocketServer } from "ws";
import { serveSparkUi } from "../../../src/dashboard/spark-ui.ts";
import { loadAccess } from "../../../src/kube/access.ts";
import { KubeClient } from "../../../src/kube/client.ts";
import { CHANNEL, forwardPort, openChannels } from "../../../src/kube/streams.ts";
import { startMachine } from "../../support/kubeconfigs.ts";

const CHUNK = Buffer.alloc(2 ** 16, `${"x".repeat(1023)}\n`);
const TOTAL_BYTES = 2 ** 27;
// The kernel's buffers hold some megabytes for each connection on the way.
const MAX_AHEAD_BYTES = TOTAL_BYTES / 2;
const HTTP_HEAD = `HTTP/1.1 200 OK\r\ncontent-length: ${TOTAL_BYTES}\r\n\r\n`;

/** It sends each chunk when the one before has left. */
async function startPod(head = "") {
  let sentBytes = 0;
  async function pour(send: (bytes: Buffer, done: () => void) => void) {
    for (; sentBytes < TOTAL_BYTES; sentBytes += CHUNK.length) await new Promise<void>((done) => send(CHUNK, done));
  }
  const server = createServer((_, response) => {
    void pour((bytes, done) => response.write(bytes, done)).then(() => response.end());
  });
  new WebSocketServer({ server }).on("connection", async (socket, { url }) => {
    const isForwarded = url!.includes("portforward");
    if (isForwarded) socket.send(Buffer.from("\0\0\0"));
    if (head) await once(socket, "message").then(() => socket.send(Buffer.from(`\0${head}`)));
    await pour((bytes, done) => socket.send(Buffer.concat([Buffer.of(isForwarded ? 0 : 1), bytes]), done));
    socket.close();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const machine = await startMachine(onTestFinished);
  const cluster = { server: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
  machine.write({ config: machine.config({ cluster }) });

  async function expectToBeHeldUp() {
    const seen: number[] = [];
    await vi.waitUntil(() => seen.push(sentBytes) > 4 && sentBytes > 0 && seen.at(-5) === sentBytes, 50_000);
    expect(sentBytes).toBeLessThan(MAX_AHEAD_BYTES);
  }
  return { access: loadAccess({ kubeconfig: machine.at("config") }, machine.env), expectToBeHeldUp };
}

async function lengthOf(chunks: Readable | AsyncIterable<string>, separator = 0) {
  let length = 0;
  for await (const chunk of chunks) length += chunk.length + separator;
  return length;
}

test("a port-forward holds the pod up while its reader stalls, and then loses nothing", async () => {
  const { access, expectToBeHeldUp } = await startPod();
  const stream = await forwardPort(access, "/pod", 4040);
  await expectToBeHeldUp();
  expect(await lengthOf(stream)).toBe(TOTAL_BYTES);
});

test("so does an attached terminal", async () => {
  const { access, expectToBeHeldUp } = await startPod();
  let [length, release] = [0, () => {}];
  let stall: Promise<void> | undefined = new Promise((resolve) => (release = resolve));
  const { closed } = await openChannels(access, "/pod/attach", [], (channel, bytes) => {
    if (channel === CHANNEL.output) length += bytes.length;
    return stall;
  });
  await expectToBeHeldUp();
  stall = undefined;
  release();
  await closed;
  expect(length).toBe(TOTAL_BYTES);
});

test("so does a browser, through the dashboard's way to a Spark UI", async () => {
  const { access, expectToBeHeldUp } = await startPod(HTTP_HEAD);
  const { url, server } = await serveSparkUi(() => forwardPort(access, "/pod", 4040), "");
  onTestFinished(() => server.close().closeAllConnections());
  const cookie = (await fetch(url)).headers.get("set-cookie")!;
  const page = await new Promise<IncomingMessage>((resolve) =>
    get(new URL("/", url), { headers: { cookie } }, resolve),
  );
  await expectToBeHeldUp();
  expect(await lengthOf(page)).toBe(TOTAL_BYTES);
});

test("so does the reader of a log", async () => {
  const { access, expectToBeHeldUp } = await startPod();
  const client = new KubeClient(access);
  onTestFinished(() => client.close());
  const lines = await client.lines({ method: "GET", path: "/pod/log" }, new AbortController().signal, 60_000);
  await expectToBeHeldUp();
  expect(await lengthOf(lines, 1)).toBe(TOTAL_BYTES);
});
