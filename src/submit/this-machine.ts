// Properties that describe the submitter's machine, where no driver runs here: its address, its login and its caches.
import { K8S } from "../spark/conf/conf.ts";
import { POD_NAME_KEY } from "../spark/model/names.ts";
import { type Launch, runsInPodsOnly } from "./draft.ts";
import { probe } from "./submitter.ts";

const LOOPBACK = /^(localhost|127(\.\d+){3}|0\.0\.0\.0|\[?::1?\]?)$/i;
const LOOPBACK_URL = /(?:\/\/|@|^)(localhost|127\.\d+\.\d+\.\d+|\[::1\])(?::\d|\/)/i;
const LOGIN_FILES = "(caCertFile|clientKeyFile|clientCertFile|oauthToken|oauthTokenFile)";

/** Under another manager, it may also be a load balancer's that leads to the pod. */
function isOwnAddress(launch: Launch, host: string): boolean {
  return runsInPodsOnly(launch) || LOOPBACK.test(host) || launch.submitter.hosts().includes(host);
}

/** /tmp is in every pod too. */
function isOwnDirectory({ submitter }: Launch, path: string): boolean {
  const home = submitter.env["HOME"];
  return !/^\/tmp(\/|$)/.test(path) && (path.startsWith(`${home}/`) || probe(submitter, path) !== undefined);
}

function whyLeftOut(launch: Launch, key: string, value: string): string | undefined {
  if (key.startsWith(`${K8S}.authenticate.submission.`)) return "your kubeconfig logs you in";
  if (new RegExp(`^${K8S}\\.authenticate\\.${LOGIN_FILES}$`).test(key))
    return "the driver logs in as its service account";
  if (key === `${K8S}.file.upload.path`) return "files go straight to the driver's pod";
  if (!launch.isClient) return undefined;
  if (new RegExp(`^${K8S}\\.authenticate\\.driver\\.${LOGIN_FILES}$`).test(key)) return "it is for cluster mode";
  if (key === POD_NAME_KEY) return "in client mode it names the pod that you work in, and the driver gets its own";
  if (key === "spark.driver.bindAddress" || (key === "spark.driver.host" && isOwnAddress(launch, value)))
    return "the driver runs in a pod, and has that pod's address";
  if (key === "spark.jars.ivy" && isOwnDirectory(launch, value))
    return "it is a directory on this machine, and the driver's pod fetches the packages anew";
  return undefined;
}

export function leaveOutThisMachine(launch: Launch): void {
  const { conf, master, isClient, notes, warnings } = launch;
  const warnOfLoopback = (path: string, value: string): void => {
    const host = LOOPBACK_URL.exec(value)?.[1];
    if (host) warnings.push({ path, message: `names ${host}, which is now the pod, and not this machine` });
  };
  if (master.kind === "standalone" || master.kind === "mesos") warnOfLoopback("--master", master.url);
  for (const [key, { value, origin }] of conf.settings()) {
    const why = whyLeftOut(launch, key, value.trim());
    if (why) {
      conf.delete(key);
      notes.push(`${key} is left out: ${why}`);
    } else if (isClient && key === "spark.driver.host")
      warnings.push({ path: origin, message: "must lead to the driver's pod; leave it out if it is this machine's" });
    else if (isClient && !key.startsWith(K8S)) warnOfLoopback(origin, value);
  }
}
