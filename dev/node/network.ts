// What a pod's containers share: an address, a host name, and the namespaces that hold them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Pod } from "./api.ts";
import { NODE_IP, NODE_NAME, POD_RANGE, SERVICE_RANGE } from "./layout.ts";
import { shell } from "./shell.ts";
import type { Mount } from "./volumes.ts";

// Routed rather than bridged, so that Services work without br_netfilter. Like the node, a pod has no default route.
const CONNECT = `
ip -batch - <<END
link add pod$1 type veth peer name eth0 netns $1
address add ${NODE_IP}/32 dev pod$1
link set pod$1 up
route replace $2 dev pod$1
END
nsenter --target $1 --net sh -ec 'ip -batch -; echo 0 > /proc/sys/net/ipv4/ip_unprivileged_port_start' <<END
link set lo up
address add $2/32 dev eth0
link set eth0 up
route add ${NODE_IP} dev eth0
route add ${POD_RANGE} via ${NODE_IP}
route add ${SERVICE_RANGE} via ${NODE_IP}
END`;

export interface PodNetwork {
  ip: string;
  hostname: string;
  /** Runs the command that follows it in these namespaces. */
  enter: [string, ...string[]];
  mounts: Mount[];
  close(): void;
}

// A queue, so that an address is not used again while others still remember it.
const freeAddresses = Array.from({ length: 253 }, (_, index) => NODE_IP.replace(/\d+$/, String(index + 2)));

function hostsFile({ metadata, spec }: Pod, ip: string, hostname: string): string[] {
  const full = spec.subdomain ? `${hostname}.${spec.subdomain}.${metadata.namespace}.svc.cluster.local\t` : "";
  const aliases = (spec.hostAliases ?? []).map((alias) => [alias.ip, ...(alias.hostnames ?? [])].join("\t"));
  return ["127.0.0.1\tlocalhost", "::1\tlocalhost ip6-localhost", `${ip}\t${full}${hostname}`, ...aliases];
}

function resolverFile({ metadata, spec }: Pod): string[] {
  const { nameservers = [], searches = [], options = [] } = spec.dnsConfig ?? {};
  const isInCluster = spec.dnsPolicy === (spec.hostNetwork ? "ClusterFirstWithHostNet" : "ClusterFirst");
  const domains = isInCluster ? [`${metadata.namespace}.svc.cluster.local`, "svc.cluster.local", "cluster.local"] : [];
  const settings = new Map<string | undefined, string | undefined>(isInCluster ? [["ndots", "5"]] : []);
  for (const { name, value } of options) settings.set(name, value);
  return [
    ["search", ...domains, ...searches].join(" "),
    ...[...(spec.dnsPolicy === "None" ? [] : [NODE_IP]), ...nameservers].map((server) => `nameserver ${server}`),
    ["options", ...Array.from(settings, (setting) => setting.filter(Boolean).join(":"))].join(" "),
  ];
}

/** Its files go into `directory`. */
export async function createNetwork(pod: Pod, directory: string): Promise<PodNetwork> {
  const { hostNetwork } = pod.spec;
  const hostname = hostNetwork
    ? NODE_NAME
    : (pod.spec.hostname ?? pod.metadata.name.slice(0, 63).replace(/[-.]+$/, ""));
  const ip = hostNetwork ? NODE_IP : freeAddresses.shift();
  if (ip === undefined) throw new Error("no IP addresses available in range set");
  const namespaces = ["--uts", "--ipc", ...(hostNetwork ? [] : ["--net"])];
  const holder = spawn("unshare", [...namespaces, "sh", "-c", 'hostname "$0"; echo; exec cat', hostname]);
  const close = (): void => {
    holder.stdin.end();
    if (!hostNetwork) freeAddresses.push(ip);
  };
  await once(holder.stdout, "readable");
  holder.stdout.resume();
  if (!hostNetwork) await shell(CONNECT, holder.pid ?? 0, ip).catch((error) => (close(), Promise.reject(error)));

  const files = { hosts: hostsFile(pod, ip, hostname), hostname: [hostname], "resolv.conf": resolverFile(pod) };
  const mounts = Object.entries(files).map(([name, lines]) => {
    writeFileSync(join(directory, name), `${lines.join("\n")}\n`, { mode: 0o644 });
    return { source: join(directory, name), target: `/etc/${name}` };
  });
  mkdirSync(join(directory, "shm"), { recursive: true, mode: 0o1777 });
  mounts.push({ source: join(directory, "shm"), target: "/dev/shm" });
  return { ip, hostname, enter: ["nsenter", `--target=${holder.pid}`, ...namespaces], mounts, close };
}
