import { PlainError } from "../command.ts";
import { ADMIN_KUBECONFIG } from "./control-plane.ts";
import { KUBERNETES_VERSION } from "./kubernetes-version.ts";
import { COREDNS, KUBE_PROXY } from "./programs.ts";
import * as sandbox from "./sandbox.ts";
import { NODE_IP, POD_RANGE } from "./sandbox.ts";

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
  const flags = sandbox.toFlags({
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
  await sandbox.startService("kube-proxy", [KUBE_PROXY.path("kube-proxy"), ...flags]);
  const corefile = await sandbox.writeInside("Corefile", COREFILE);
  await sandbox.startService("coredns", [COREDNS.path("coredns"), "-conf", corefile]);
}

export async function startNode(): Promise<void> {
  await startServiceNetwork();
  throw new PlainError("The local cluster has no node to run pods on");
}
