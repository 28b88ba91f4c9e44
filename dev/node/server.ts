// The endpoints that the API server calls on a node.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createServer } from "node:https";
import type { Duplex } from "node:stream";
import { pipeline } from "node:stream/promises";
import { complain } from "./api.ts";
import { acceptCommand, acceptForwarding } from "./channels.ts";
import type { Container } from "./container.ts";
import { CA_FILE, NODE_IP, NODE_PORT, SERVER_CERTIFICATE, SERVER_KEY } from "./layout.ts";
import type { PodRun } from "./pod.ts";
import { attach, exec, forward } from "./sessions.ts";

type FindPod = (namespace: string, name: string) => PodRun | undefined;

interface Call {
  action: string;
  query: URLSearchParams;
  /** For messages. */
  names: { pod: string; container: string };
  run?: PodRun;
  container?: Container;
}

function parseCall({ url = "" }: IncomingMessage, find: FindPod): Call {
  const { pathname, searchParams: query } = new URL(url, "https://node");
  const [, action = "", namespace = "", pod = "", container = ""] = pathname.split("/");
  const run = find(namespace, pod);
  return { action, query, names: { pod, container }, run, container: run?.container(container) };
}

async function serveLog({ action, query, names, run, container }: Call, response: ServerResponse): Promise<void> {
  const refuse = (status: number, message: string): void => void response.writeHead(status).end(message);
  if (action !== "containerLogs" || !container) return refuse(404, `pod "${names.pod}" does not exist`);
  const [which, waiting] = [`container "${names.container}" in pod "${names.pod}"`, container.status.state?.waiting];
  const isPrevious = query.get("previous") === "true";
  const log = isPrevious && !waiting ? container.previousLog : container.log;
  if (!log && isPrevious) return refuse(400, `previous terminated ${which} not found`);
  if (!log) return refuse(400, `${which} is waiting to start: ${waiting?.reason}`);
  // A kubelet removes an ended container as soon as its pod is deleted, even if a finalizer keeps the object.
  if (run?.pod.metadata.deletionTimestamp && run.isOver)
    return void response.end(`unable to retrieve container logs for ${container.status.containerID}`);
  const left = new AbortController();
  response.on("close", () => left.abort()).flushHeaders();
  await pipeline(log.read(query, left.signal), response).catch(() => {});
}

async function serveStreams(call: Call, request: IncomingMessage, socket: Duplex): Promise<void> {
  const { action, query, run, container } = call;
  const [network, running] = [run?.isOver ? undefined : run?.network, container?.running];
  if (action === "portForward" && network)
    return acceptForwarding(request, socket, query, (...connection) => forward(network, ...connection));
  if (action === "exec" && running)
    return exec(await acceptCommand(request, socket, query), running, query.getAll("command"));
  if (action === "attach" && running)
    return attach(await acceptCommand(request, socket, query), running, !!container?.spec.stdinOnce);
  const message = action === "portForward" ? "pod does not exist" : `container not found ("${call.names.container}")`;
  socket.end(`HTTP/1.1 404 Not Found\r\nContent-Length: ${Buffer.byteLength(message)}\r\n\r\n${message}`);
}

/** Pods reach this address too, so a caller needs a certificate of the cluster's authority. */
export async function serve(find: FindPod): Promise<void> {
  const [ca, cert, key] = [CA_FILE, SERVER_CERTIFICATE, SERVER_KEY].map((file) => readFileSync(file));
  const server = createServer({ ca, cert, key, requestCert: true, maxHeaderSize: 1 << 20, keepAliveTimeout: 0 });
  server.on("request", (request, response) => void serveLog(parseCall(request, find), response).catch(complain));
  server.on("upgrade", (request, socket: Duplex) => {
    socket.on("error", () => {});
    serveStreams(parseCall(request, find), request, socket).catch(complain);
  });
  await once(server.listen(NODE_PORT, NODE_IP), "listening");
}
