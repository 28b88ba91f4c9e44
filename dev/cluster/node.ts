// Starts the node of dev/node, with Services and DNS, and gives it images.
import { cpSync, mkdirSync, mkdtempSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import {
  ADMIN_KUBECONFIG,
  imageRecord,
  IMAGES_DIR,
  type LoadedImage,
  NODE_IP,
  NODE_NAME,
  POD_RANGE,
} from "../node/layout.ts";
import { PROJECT_DIR, STATE_DIR } from "../paths.ts";
import { run } from "../processes.ts";
import { BUNDLE_OPTIONS } from "../bundle.ts";
import { readScript } from "./artifacts.ts";
import type { Image } from "./images.ts";
import { waitForKubectl } from "./kubectl.ts";
import { KUBERNETES_VERSION } from "./kubernetes-version.ts";
import { place, rootOf } from "./layers.ts";
import { COREDNS, KUBE_PROXY } from "./programs.ts";
import { runInside, startService, toFlags, writeInside } from "./sandbox.ts";
import { NODE_24 } from "./tools.ts";

const COREFILE = `
cluster.local {
  bind ${NODE_IP}
  errors
  kubernetes cluster.local {
    kubeconfig ${ADMIN_KUBECONFIG}
    ttl 1
  }
}
. {
  bind ${NODE_IP}
  template ANY ANY {
    rcode NXDOMAIN
  }
}
`;

async function startServiceNetwork(): Promise<void> {
  const flags = toFlags({
    kubeconfig: ADMIN_KUBECONFIG,
    "proxy-mode": "nftables",
    ...(KUBERNETES_VERSION === "1.29" && { "feature-gates": "NFTablesProxyMode=true" }),
    "cluster-cidr": POD_RANGE,
    // Zero leaves alone the kernel settings that only the host's root may change.
    "conntrack-max-per-core": 0,
    "conntrack-tcp-timeout-established": 0,
    "conntrack-tcp-timeout-close-wait": 0,
    "oom-score-adj": 0,
  });
  await startService("kube-proxy", [KUBE_PROXY.path("kube-proxy"), ...flags]);
  await startService("coredns", [COREDNS.path("coredns"), "-conf", await writeInside("Corefile", COREFILE)]);
}

export async function startNode(): Promise<void> {
  // The cluster's root may be able to read neither the checkout nor the caller's Node.js.
  const outfile = join(STATE_DIR, "node.mjs");
  await build({ ...BUNDLE_OPTIONS, absWorkingDir: PROJECT_DIR, entryPoints: ["dev/node/main.ts"], outfile });
  await startService("node", [join(NODE_24.directory, "bin/node"), outfile]);
  await waitForKubectl("the node", "wait", "--for=condition=Ready", `node/${NODE_NAME}`);
  await startServiceNetwork();
  await waitForKubectl("Services", "get", "--raw", `/api/v1/nodes/http:${NODE_NAME}:10256/proxy/healthz`);
}

/** It replaces one of its name. Pods that run on the old one keep their files. */
export async function loadImage({ name, layers, files = {}, config }: Image): Promise<void> {
  mkdirSync(join(STATE_DIR, "images"), { recursive: true });
  const added = mkdtempSync(join(STATE_DIR, "images/files-"));
  for (const [path, source] of Object.entries(files)) cpSync(source, place(added, path), { recursive: true });
  await run(["chmod", "-R", "a+rX", added]);
  const all = [join(IMAGES_DIR, basename(added)), added, ...layers.map(rootOf).toReversed()];
  await runInside(["bash", "-c", readScript("load-image.sh"), "load-image", ...all]);
  const image: LoadedImage = { layers: all, config };
  await runInside(["sh", "-c", 'cat > "$0.new" && mv "$0.new" "$0"', imageRecord(name)], JSON.stringify(image));
}
