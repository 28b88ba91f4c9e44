export type DeployMode = "cluster" | "client";

export type Master =
  | { kind: "kubernetes" }
  | { kind: "local"; url: string }
  | { kind: "standalone" | "mesos"; url: string }
  | { kind: "yarn"; url: "yarn"; mode?: DeployMode };

type BadMaster = { kind: "bad"; why: string };
const bad = (why: string): BadMaster => ({ kind: "bad", why });

const LOCAL = /^local(?:\[\s*(\*|\d{1,9})\s*(?:,\s*(\d{1,9})\s*)?\])?$/;
const HOST_AND_PORT = /^(?:[\w.-]+|\[[\da-f:]+\]):(\d{1,5})$/i;

const FORMS = "k8s, local, local[N], local[*], local[N,F], spark://host:port, yarn or mesos://host:port";

function areAddresses(list: string): boolean {
  return list.split(",").every((address) => {
    const port = Number(HOST_AND_PORT.exec(address)?.[1]);
    return port >= 1 && port <= 65_535;
  });
}

function parseLocal(url: string): Master | BadMaster {
  if (url.startsWith("local-cluster"))
    return bad("is Spark's own test harness; use local[N], or executors on this cluster");
  const match = LOCAL.exec(url);
  if (match === null) return bad("must be local, local[N], local[*] or local[N,F]");
  if (Number(match[1]) === 0) return bad("needs at least one thread");
  if (Number(match[2]) === 0) return bad("must allow each task at least one try");
  return { kind: "local", url: url.replace(/\s/g, "") };
}

export function parseMaster(text: string): Master | BadMaster {
  const url = text.trim();
  if (url === "" || url === "k8s") return { kind: "kubernetes" };
  if (url.startsWith("k8s:"))
    return bad("names an API server, but a job runs on the cluster that it is applied to: write k8s, or nothing");
  if (url.startsWith("local")) return parseLocal(url);
  if (url === "yarn") return { kind: "yarn", url };
  if (url === "yarn-client") return { kind: "yarn", url: "yarn", mode: "client" };
  if (url === "yarn-cluster") return { kind: "yarn", url: "yarn", mode: "cluster" };
  if (url.startsWith("spark://")) {
    return areAddresses(url.slice("spark://".length))
      ? { kind: "standalone", url }
      : bad("must be spark://host:port[,host:port]");
  }
  if (url.startsWith("mesos://")) {
    const addresses = /^mesos:\/\/zk:\/\/([^/]+)\/\S+$/.exec(url)?.[1] ?? url.slice("mesos://".length);
    return areAddresses(addresses)
      ? { kind: "mesos", url }
      : bad("must be mesos://host:port or mesos://zk://host:port/path");
  }
  return bad(`must be ${FORMS}`);
}
