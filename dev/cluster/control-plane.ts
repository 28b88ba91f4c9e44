import { writeFileSync } from "node:fs";
import {
  ADMIN_KUBECONFIG,
  API_SERVICE_IP,
  CA_FILE,
  CONFIG_DIR,
  NODE_IP,
  SERVER_CERTIFICATE,
  SERVER_KEY,
  SERVICE_RANGE,
} from "../node/layout.ts";
import { KUBECONFIG } from "../paths.ts";
import { createAuthority, issue, kubeconfigFor } from "./certificates.ts";
import { waitForKubectl } from "./kubectl.ts";
import { KUBERNETES_VERSION } from "./kubernetes-version.ts";
import { CONTROL_PLANE, ETCD } from "./programs.ts";
import { killService, runInside, startService, toFlags, writeInside } from "./sandbox.ts";

const ETCD_URL = "http://127.0.0.1:2379";
const ETCD_DIR = "/run/etcd";
const ETCD_COPY = "/run/etcd-copy";
const SERVER_NAMES = [
  "IP:127.0.0.1",
  `IP:${API_SERVICE_IP}`,
  `IP:${NODE_IP}`,
  "DNS:localhost",
  "DNS:kubernetes.default.svc",
];

async function writeCredentials(): Promise<void> {
  const authority = await createAuthority();
  const [server, admin] = await Promise.all([
    issue("server", "/O=system:masters/CN=kube-apiserver", SERVER_NAMES),
    issue("admin", "/O=system:masters/CN=admin"),
  ]);
  writeFileSync(KUBECONFIG, JSON.stringify(kubeconfigFor(admin)), { mode: 0o600 });
  await writeInside("ca.crt", authority.certificate);
  await writeInside("server.crt", server.certificate);
  await writeInside("server.key", server.key);
  await writeInside("admin.kubeconfig", kubeconfigFor(admin));
}

function startComponent(name: string, flags: Parameters<typeof toFlags>[0]): Promise<void> {
  return startService(name, [CONTROL_PLANE.path(name), ...toFlags(flags)]);
}

function waitForApiServer(): Promise<void> {
  return waitForKubectl("the API server", "get", "--raw", "/readyz");
}

export async function startControlPlane(): Promise<void> {
  const etcdFlags = { "data-dir": ETCD_DIR, "listen-client-urls": ETCD_URL, "advertise-client-urls": ETCD_URL };
  await startService("etcd", [ETCD.path("etcd"), ...toFlags({ ...etcdFlags, logger: "zap", "log-level": "warn" })]);
  await writeCredentials();
  await startComponent("kube-apiserver", {
    "etcd-servers": ETCD_URL,
    "advertise-address": NODE_IP,
    "service-cluster-ip-range": SERVICE_RANGE,
    "authorization-mode": "Node,RBAC",
    // As strict as the strictest real clusters about who may set an owner.
    "enable-admission-plugins": "OwnerReferencesPermissionEnforcement",
    // With the prebuilt etcd, it would fail each watch that names no resource version, such as a Spark driver's.
    ...(KUBERNETES_VERSION === "1.34" && { "feature-gates": "WatchList=false" }),
    "client-ca-file": CA_FILE,
    "tls-cert-file": SERVER_CERTIFICATE,
    "tls-private-key-file": SERVER_KEY,
    "kubelet-client-certificate": SERVER_CERTIFICATE,
    "kubelet-client-key": SERVER_KEY,
    "kubelet-preferred-address-types": "InternalIP",
    "service-account-issuer": "https://kubernetes.default.svc",
    "service-account-key-file": SERVER_KEY,
    "service-account-signing-key-file": SERVER_KEY,
  });
  await waitForApiServer();

  const common = { kubeconfig: ADMIN_KUBECONFIG, "leader-elect": false, "secure-port": 0 };
  await startComponent("kube-scheduler", common);
  await startComponent("kube-controller-manager", {
    ...common,
    "root-ca-file": CA_FILE,
    "service-account-private-key-file": SERVER_KEY,
    "flex-volume-plugin-dir": "/run/volume-plugins",
    // The default of 20 requests a second takes minutes to collect what one test leaves.
    "kube-api-qps": 200,
    "kube-api-burst": 400,
    // By default, finished pods beyond 12,500 are deleted, and the benchmark keeps 20,000.
    "terminated-pod-gc-threshold": 0,
  });
  await waitForKubectl("the controller manager", "get", "serviceaccount", "default");
}

/** Kills the API server and starts it again, as an upgrade or a crash would. */
export async function restartApiServer(): Promise<void> {
  await killService("kube-apiserver");
  await startService("kube-apiserver");
  await waitForApiServer();
}

/** Keeps a copy of etcd, in place of any earlier one. */
export async function saveEtcd(): Promise<void> {
  // Only the prebuilt etcd comes with etcdctl. A copy of a frozen one's files is as good.
  const script =
    'pid=$(cat "$0") && rm -rf "$2" && kill -STOP "$pid" && cp -a "$1" "$2"; ok=$?; kill -CONT "$pid"; exit $ok';
  await runInside(["sh", "-c", script, `${CONFIG_DIR}/etcd.pid`, ETCD_DIR, ETCD_COPY]);
}

/** Takes the cluster back to what `saveEtcd` kept, and its revision too. Every watch breaks. */
export async function restoreEtcd(): Promise<void> {
  // Their caches would be of a future that is lost.
  const readers = ["kube-scheduler", "kube-controller-manager"];
  for (const name of [...readers, "kube-apiserver", "etcd"]) await killService(name);
  await runInside(["sh", "-c", 'rm -rf "$0" && cp -a "$1" "$0"', ETCD_DIR, ETCD_COPY]);
  for (const name of ["etcd", "kube-apiserver"]) await startService(name);
  await waitForApiServer();
  for (const name of readers) await startService(name);
}
