// Which proxy a request goes through, by Go's rules.
import { BlockList, isIP } from "node:net";
import type { Cluster } from "./entries.ts";
import { parseAddress } from "./target.ts";

export type Environment = Record<string, string | undefined>;

export interface Proxy {
  url: URL;
  /** The field or variable that names it. */
  source: string;
}

const NEVER_PROXIED = ["127.0.0.0/8", "::1"];

/** Without the brackets of an IPv6 address. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, "");
}

export function isSocks(url: URL): boolean {
  return /^socks(5h?)?:$/.test(url.protocol);
}

export function portOf(url: URL): number {
  return Number(url.port) || (isSocks(url) ? 1080 : url.protocol === "https:" ? 443 : 80);
}

function isInRange(address: string, base: string, bits?: number): boolean {
  const family = (ip: string): "ipv4" | "ipv6" => (isIP(ip) === 4 ? "ipv4" : "ipv6");
  const width = isIP(base) === 4 ? 32 : 128;
  // To a BlockList, ::/0 holds IPv4 too.
  if (!isIP(address) || !isIP(base) || isIP(base) > isIP(address) || (bits ?? 0) > width) return false;
  const range = new BlockList();
  range.addSubnet(base, bits ?? width, family(base));
  return range.check(address, family(address));
}

/** One entry of NO_PROXY. A name covers its subdomains, and with a leading dot or `*.` only those. */
function covers(entry: string, url: URL): boolean {
  if (entry === "*") return true;
  const host = hostOf(url);
  const [, base, bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
  if (base) return isInRange(host, base, Number(bits));
  const [, name = entry, port] = /^\[(.+)\]:(.*)$/.exec(entry) ?? /^([^:]+):([^:]*)$/.exec(entry) ?? [];
  if (name === "" || (port && port !== String(portOf(url)))) return false;
  if (isIP(host) || isIP(name)) return isInRange(host, name);
  const domain = name.replace(/^\*\./, ".");
  return domain.startsWith(".") ? host.endsWith(domain) : `.${host}`.endsWith(`.${domain}`);
}

export function proxyFromEnvironment(url: URL, env: Environment): Proxy | undefined {
  const variable = (name: string): string => (env[name] ? name : name.toLowerCase());
  const exceptions = (env[variable("NO_PROXY")] ?? "").split(",").map((entry) => entry.trim().toLowerCase());
  if (url.hostname === "localhost" || [...NEVER_PROXIED, ...exceptions].some((entry) => covers(entry, url)))
    return undefined;
  const source = variable(url.protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY");
  const proxy = parseAddress(env[source] ?? "");
  return proxy && { url: proxy, source };
}

export function proxyOf(cluster: Cluster, server: string, env: Environment): Proxy | undefined {
  if (!cluster["proxy-url"]) return proxyFromEnvironment(new URL(server), env);
  const url = URL.parse(cluster["proxy-url"]);
  if (url && (isSocks(url) || /^https?:$/.test(url.protocol))) return { url, source: "proxy-url" };
  throw new Error(
    `The proxy-url of the cluster ${cluster.name} in ${cluster.file} must be an http://, https:// or socks5:// address`,
  );
}
