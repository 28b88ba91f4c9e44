import { withProgress } from "../progress.ts";
import { type Artifact, withLock } from "./artifacts.ts";
import { CONTAINERD, CONTROL_PLANE, COREDNS, ETCD, KUBECTL, KUBELET } from "./binaries.ts";
import { startControlPlane } from "./control-plane.ts";
import { checkHost, installPackages, type Packages } from "./host.ts";
import { type Image, importedImages, importImage, PAUSE_IMAGE } from "./images.ts";
import { startNode } from "./node.ts";
import { hasService, isUp, removeSandbox, startSandbox } from "./sandbox.ts";

const CONTROL_PLANE_PACKAGES: Packages = {
  "golang-go": "go",
  iproute2: "ip",
  openssl: "openssl",
  procps: "pgrep",
  tini: "tini",
};
const LAYER_PACKAGES: Packages = {
  debootstrap: "debootstrap",
  "debian-archive-keyring": "/usr/share/keyrings/debian-archive-keyring.gpg",
  "python3-pip": "pip3",
};
const NODE_PACKAGES: Packages = {
  conntrack: "conntrack",
  "containernetworking-plugins": "/usr/lib/cni/bridge",
  iptables: "iptables",
  jq: "jq",
  nftables: "nft",
  runc: "runc",
};

export interface ClusterNeeds {
  /** Without images there is nothing to run, so the control plane starts without its node. */
  images: Image[];
  /** What else the caller wants fetched meanwhile. */
  artifacts?: Artifact[];
  /** And compiled. */
  programs?: Artifact[];
  /** And installed. */
  packages?: Packages;
}

async function ensureInTurn(artifacts: Artifact[]): Promise<void> {
  for (const artifact of new Set(artifacts)) await artifact.ensure();
}

async function build({ images, artifacts = [], programs = [], packages }: ClusterNeeds): Promise<void> {
  const hasNode = images.length > 0;
  const downloads = [...(hasNode ? [PAUSE_IMAGE, ...images] : []).flatMap((image) => image.needs), ...artifacts];
  await installPackages({
    ...CONTROL_PLANE_PACKAGES,
    ...(downloads.length > 0 && LAYER_PACKAGES),
    ...(hasNode && NODE_PACKAGES),
    ...packages,
  });
  // One Go build fills every core and leaves its packages to the next; downloads run beside them.
  await Promise.all([
    ensureInTurn([CONTROL_PLANE, ETCD, KUBECTL, ...(hasNode ? [KUBELET, CONTAINERD, COREDNS] : []), ...programs]),
    ensureInTurn(downloads),
  ]);
}

async function addNodeAndImages(images: Image[]): Promise<void> {
  if (images.length === 0) return;
  if (!hasService("kubelet")) await withProgress("Starting the node", startNode);
  const present = await importedImages();
  for (const image of images) {
    if (image.isRebuilt || !present.includes(image.name))
      await withProgress(`Loading ${image.name}`, () => importImage(image));
  }
}

/** Starts what is missing. Returns the sandbox if this call started it. */
async function start(needs: ClusterNeeds): Promise<{ keep(): Promise<void> } | undefined> {
  await checkHost();
  await build(needs);
  return withLock("cluster", async () => {
    const sandbox = isUp() ? undefined : await startSandbox();
    if (sandbox) await withProgress("Starting the control plane", startControlPlane);
    await addNodeAndImages(needs.images);
    return sandbox;
  });
}

export async function bringUp(needs: ClusterNeeds): Promise<void> {
  await (await start(needs))?.keep();
}

/** Uses the cluster that is up, or else one that lasts only as long as `work`. */
export async function withCluster<T>(needs: ClusterNeeds, work: () => Promise<T>): Promise<T> {
  const sandbox = await start(needs);
  try {
    return await work();
  } finally {
    if (sandbox) await removeSandbox();
  }
}
