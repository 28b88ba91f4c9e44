import { writeFileSync } from "node:fs";
import { PlainError } from "../command.ts";
import { VERSION_FILE } from "../paths.ts";
import { withProgress } from "../progress.ts";
import type { Artifact } from "./artifacts.ts";
import { checkCacheIsReachable, reserveCluster } from "./cache.ts";
import { startControlPlane } from "./control-plane.ts";
import { checkHost, type Packages } from "./host.ts";
import type { Image } from "./images.ts";
import { KUBERNETES_VERSION, runningVersion } from "./kubernetes-version.ts";
import { loadImage, startNode } from "./node.ts";
import { CONTROL_PLANE, COREDNS, ETCD, KUBE_PROXY, KUBECTL } from "./programs.ts";
import { provision } from "./provision.ts";
import { hasService, isUp, removeSandbox, startSandbox } from "./sandbox.ts";
import { NODE_24 } from "./tools.ts";

const CONTROL_PLANE_PACKAGES: Packages = { iproute2: "ip", openssl: "openssl", procps: "pgrep", tini: "tini" };
const NODE_PACKAGES: Packages = { bubblewrap: "bwrap", conntrack: "conntrack", nftables: "nft" };

export interface ClusterNeeds {
  /** Without images there is nothing to run, so the control plane starts without its node. */
  images: Image[];
  /** What else the caller wants fetched or compiled meanwhile. */
  artifacts?: Artifact[];
  /** And installed. */
  packages?: Packages;
}

/** Fetches and builds, and starts nothing. */
export async function prepare({ images, artifacts = [], packages }: ClusterNeeds): Promise<void> {
  await checkHost();
  await reserveCluster();
  checkCacheIsReachable();
  const hasNode = images.length > 0;
  const forNode = [KUBE_PROXY, COREDNS, NODE_24, ...images.flatMap(({ layers, needs = [] }) => [...layers, ...needs])];
  return provision([CONTROL_PLANE, ETCD, KUBECTL, ...(hasNode ? forNode : []), ...artifacts], {
    ...CONTROL_PLANE_PACKAGES,
    ...(hasNode && NODE_PACKAGES),
    ...packages,
  });
}

/** Starts what is missing. Returns the sandbox if this call started it. */
async function start(needs: ClusterNeeds): Promise<{ keep(): Promise<void> } | undefined> {
  await prepare(needs);
  if (isUp() && runningVersion() !== KUBERNETES_VERSION)
    throw new PlainError(
      `The cluster that is up is not of Kubernetes ${KUBERNETES_VERSION}; first run: npm run cluster -- down`,
    );
  const sandbox = isUp() ? undefined : await startSandbox();
  if (sandbox) {
    writeFileSync(VERSION_FILE, KUBERNETES_VERSION);
    await withProgress(`Starting the control plane of Kubernetes ${KUBERNETES_VERSION}`, startControlPlane);
  }
  if (needs.images.length > 0 && !hasService("node")) await withProgress("Starting the node", startNode);
  await Promise.all(needs.images.map(loadImage));
  return sandbox;
}

export async function bringUp(needs: ClusterNeeds): Promise<void> {
  await (await start(needs))?.keep();
}

/** Uses the cluster that is up, or else one that lasts only as long as `work`. */
export async function withCluster<T>(needs: ClusterNeeds, work: (isTemporary: boolean) => Promise<T>): Promise<T> {
  const sandbox = await start(needs);
  try {
    return await work(sandbox !== undefined);
  } finally {
    if (sandbox) await removeSandbox();
  }
}
