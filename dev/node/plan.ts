// All that running a container takes, gathered from its spec, its image and its pod.
import { randomBytes } from "node:crypto";
import type { V1Container } from "@kubernetes/client-node";
import { parseQuantity } from "../../src/spark/scheduling/pod-requests.ts";
import type { Pod } from "./api.ts";
import { expand, variablesOf } from "./environment.ts";
import { identityOf, Waiting } from "./images.ts";
import { IMAGE_PATH, type LoadedImage } from "./layout.ts";
import type { PodNetwork } from "./network.ts";
import type { ContainerPlan } from "./runtime.ts";
import { mountOf, type Volume } from "./volumes.ts";

export interface PodSetting {
  network: PodNetwork;
  volumes: Map<string, Volume>;
}

export async function planContainer(
  pod: Pod,
  spec: V1Container,
  image: LoadedImage,
  { network, volumes }: PodSetting,
): Promise<ContainerPlan> {
  if (pod.spec.shareProcessNamespace || pod.spec.hostPID)
    throw new Waiting("CreateContainerError", "in the local cluster, a container shares no process namespace");
  const { Entrypoint, Cmd = [], Env = [], WorkingDir = "/" } = image.config;
  const own = await variablesOf(pod, network.ip, spec);
  const identity = identityOf(pod, spec, image);
  const [command, args] = [spec.command, spec.args].map((words) => words?.map((word) => expand(word, own)));
  const variables = new Map([
    ["PATH", IMAGE_PATH],
    ...Object.entries({ HOSTNAME: network.hostname, HOME: identity.home, ...(spec.tty && { TERM: "xterm" }) }),
    ...Env.map((line): [string, string] => [line.slice(0, line.indexOf("=")), line.slice(line.indexOf("=") + 1)]),
    ...own,
  ]);
  const mounts = (spec.volumeMounts ?? []).map((mount) => mountOf(mount, volumes, own));
  const limit = spec.resources?.limits?.["memory"];
  return {
    id: randomBytes(32).toString("hex"),
    command: {
      argv: [...(command ?? Entrypoint), ...(args ?? (command ? [] : Cmd))],
      directory: spec.workingDir ?? WorkingDir,
      variables,
      identity,
      hasInput: spec.stdin,
      hasTerminal: spec.tty,
    },
    layers: image.layers,
    enterPod: network.enter,
    mounts: [...network.mounts, ...mounts],
    isRootReadOnly: spec.securityContext?.readOnlyRootFilesystem,
    messagePath: spec.terminationMessagePath ?? "/dev/termination-log",
    memoryLimit: (limit && parseQuantity(limit, "")) || Infinity,
  };
}
