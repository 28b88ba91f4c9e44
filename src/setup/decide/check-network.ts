// Kubernetes stores a NetworkPolicy whether or not anything enforces it, and no API tells which.
import { type CheckResult, listed, ok, unknown } from "./check-result.ts";

const NEED = "a network plugin that enforces NetworkPolicies";

/** `servers` are those that have a policy. Undefined where the user may not list policies. */
export function checkNetwork(servers: string[] | undefined): CheckResult {
  if (servers === undefined) return unknown(`you may not list policies; a Connect or Thrift server needs ${NEED}`);
  return servers.length > 0
    ? unknown(`keeping other namespaces out of ${listed(servers)} needs ${NEED}, which no API shows`)
    : ok(`no Connect or Thrift server; keeping other namespaces out of one needs ${NEED}`);
}
