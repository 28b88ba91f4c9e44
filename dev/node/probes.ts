// Probes and life-cycle hooks.
import { once } from "node:events";
import * as http from "node:http";
import * as https from "node:https";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import type { V1Container, V1LifecycleHandler, V1Probe } from "@kubernetes/client-node";
import { messageOf } from "../../src/text/error-message.ts";
import { pause } from "./pause.ts";
import type { Running } from "./runtime.ts";

export interface Probed {
  running: Running;
  spec: V1Container;
  podIP: string;
}

async function perform(action: V1LifecycleHandler, target: Probed, signal: AbortSignal): Promise<void> {
  const { exec, httpGet, tcpSocket, sleep } = action;
  if (sleep) return pause(sleep.seconds * 1000, signal);
  if (exec) {
    const child = await target.running.exec({ argv: exec.command ?? [] });
    signal.addEventListener("abort", child.kill);
    if (signal.aborted) child.kill();
    const [exitCode, ...printed] = await Promise.all([child.exitCode, text(child.stdout), text(child.stderr)]);
    if (exitCode !== 0) throw new Error(printed.join(""));
    return;
  }
  const address = httpGet ?? tcpSocket;
  if (!address) throw new Error("the local cluster has no gRPC probes");
  const port = Number(target.spec.ports?.find(({ name }) => name === address.port)?.containerPort ?? address.port);
  const to = { host: address.host ?? target.podIP, port, signal };
  if (!httpGet) {
    const socket = connect(to);
    return void (await once(socket, "connect"), socket.destroy());
  }
  const headers = Object.fromEntries((httpGet.httpHeaders ?? []).map(({ name, value }) => [name, value]));
  const options = { ...to, path: httpGet.path, headers, agent: false, rejectUnauthorized: false };
  const request = (httpGet.scheme === "HTTPS" ? https : http).get(options).on("error", () => {});
  const [{ statusCode }] = await once(request, "response");
  request.destroy();
  if (statusCode >= 400) throw new Error(`HTTP probe failed with statuscode: ${statusCode}`);
}

/** Why it failed, or undefined. */
export function attempt(action: V1LifecycleHandler, target: Probed, signal: AbortSignal): Promise<string | undefined> {
  return perform(action, target, signal).then(() => undefined, messageOf);
}

/** Yields the verdict whenever a threshold is met, until the signal. */
export async function* verdicts(
  probe: V1Probe,
  target: Probed,
  signal: AbortSignal,
  onFailure: (message: string) => void,
): AsyncGenerator<boolean> {
  const { periodSeconds = 10, timeoutSeconds = 1, successThreshold = 1, failureThreshold = 3 } = probe;
  await pause((probe.initialDelaySeconds ?? 0) * 1000, signal);
  for (let [streak, wasWell] = [0, false]; !signal.aborted; await pause(periodSeconds * 1000, signal)) {
    const failure = await attempt(probe, target, AbortSignal.timeout(timeoutSeconds * 1000));
    if (signal.aborted) return;
    if (failure !== undefined) onFailure(failure);
    const isWell = failure === undefined;
    [streak, wasWell] = [isWell === wasWell ? streak + 1 : 1, isWell];
    if (streak >= (isWell ? successThreshold : failureThreshold)) yield isWell;
  }
}
