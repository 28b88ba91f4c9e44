// Where a command line sends its job: the master, the mode and the queue.
import { quote, Refusal } from "../input/problem.ts";
import { type Conf, K8S } from "../spark/conf/conf.ts";
import { type DeployMode, type Master, parseMaster } from "../spark/model/master.ts";

export interface Target {
  master: Master;
  mode: DeployMode;
  /** Of a master k8s://… */
  server: string | undefined;
}

/** Reads a property that the manifest says in another way. */
export function take(conf: Conf, key: string): string | undefined {
  const value = conf.get(key);
  conf.delete(key);
  return value;
}

export function takeTarget(conf: Conf): Target {
  const [masterKey, modeKey] = ["spark.master", "spark.submit.deployMode"];
  if (conf.has("spark.remote"))
    throw new Refusal(
      conf.originOf("spark.remote"),
      "runs the program on this machine, against a Connect server; start it with python or java instead",
    );
  const url = conf.get(masterKey) ?? "";
  const address = /^k8s:\/\/(.+)/.exec(url)?.[1];
  const server = address && (/^https?:\/\//.test(address) ? address : `https://${address}`);
  const master = parseMaster(server ? "k8s" : url);
  if (master.kind === "bad")
    throw conf.refusal(masterKey, master.why + (/^(cluster|client)$/.test(url) ? `; use --deploy-mode ${url}` : ""));

  const [asked, implied] = [conf.get(modeKey), master.kind === "yarn" ? master.mode : undefined];
  if (asked !== undefined && asked !== "client" && asked !== "cluster")
    throw conf.refusal(
      modeKey,
      `must be client or cluster${/^(local|yarn)$/.test(asked) ? `; use --master ${asked}` : ""}`,
    );
  if (asked && implied && asked !== implied)
    throw conf.refusal(
      modeKey,
      `contradicts the master ${quote("", url)}; write --master yarn, and the mode that you mean`,
    );
  conf.delete(masterKey);
  conf.delete(modeKey);
  return { master, mode: asked ?? implied ?? "client", server };
}

/** On Kubernetes, a queue is Volcano's or YuniKorn's if the job names that scheduler, and otherwise Kueue's. */
export function takeQueue(
  conf: Conf,
  { master }: Target,
  notes: string[],
): { queue?: string; batchScheduler?: string; kueue?: string } {
  const key = "spark.yarn.queue";
  if (master.kind === "yarn") return { queue: take(conf, key) };
  if (conf.originOf(key) !== "--queue") return {};
  const queue = take(conf, key);
  if (master.kind !== "kubernetes") {
    notes.push("--queue has no effect under this master");
    return {};
  }
  const isGang = /^(volcano|yunikorn)$/.test(conf.get(`${K8S}.scheduler.name`) ?? "");
  return isGang ? { queue, batchScheduler: take(conf, `${K8S}.scheduler.name`) } : { kueue: queue };
}
