// The cluster under test: the local one, or the one that --context names.
import { LOCAL_CONTEXT } from "../../dev/cluster/certificates.ts";
import { KUBERNETES_VERSION } from "../../dev/cluster/kubernetes-version.ts";
import { CONTEXT_VARIABLE, type ContextFacts } from "../../dev/context/facts.ts";
import * as layout from "../../dev/node/layout.ts";
import * as paths from "../../dev/paths.ts";

const LOCAL: ContextFacts = {
  context: LOCAL_CONTEXT,
  kubeconfig: paths.KUBECONFIG,
  hostIP: layout.NODE_IP,
  nodeName: layout.NODE_NAME,
  runtime: layout.RUNTIME,
  version: KUBERNETES_VERSION,
};
const facts: ContextFacts = JSON.parse(process.env[CONTEXT_VARIABLE] ?? "null") ?? LOCAL;

export const { kubeconfig: KUBECONFIG, hostIP: HOST_IP, nodeName: NODE_NAME, version: SERVER_VERSION } = facts;
export const HAS_KUBELET = facts.runtime !== layout.RUNTIME;

export const LOCAL_NODE = "the test bed's node";
/** For a recording. */
export const ORIGIN = `${HAS_KUBELET ? `a kubelet with ${facts.runtime}` : LOCAL_NODE}, Kubernetes ${facts.version}`;

/** The few cases that the local node cannot cause, by their names, each with what it takes. */
const NEED_A_KUBELET = {
  "a real eviction of a program that then exits 0": "eviction",
  "volume-over-its-limit": "eviction",
  "executor-evicted": "eviction",
  "not-a-registry": "a pull from a registry",
};

export function skipWithoutKubelet(name, skip) {
  const need = NEED_A_KUBELET[name];
  skip(!HAS_KUBELET && need !== undefined, `${need} needs a real kubelet`);
}

export async function addImage(image) {
  const { provideImage } = await import("../../dev/context/images.ts");
  await provideImage(facts.context, image);
}
