// Puts into the driver what ends it when its program has failed and a thread would keep it alive.
import { ANNOTATION, SHELLS } from "../../api/names.ts";
import { withoutHeader } from "../../text/sources.ts";
import { javaOptionsOf } from "../conf/java-options.ts";
import { isConnectServer, isFollower, type Job } from "../model/job.ts";
import { type PodDraft, variableOf } from "../model/pod-draft.ts";
import { CONF_DIR } from "./config-and-secrets.ts";
import { hasStockImage } from "./hardening.ts";
import { addConfFile, addStartScript, canHookStart } from "./start-hook.ts";
import jar from "./watchdog/jar.json" with { type: "json" };
import PYTHON_MODULE from "./watchdog/sitecustomize.py";
import START_SCRIPT from "./watchdog/start.sh";

// Spark passes the conf directory's files on to the executors, but not its directories.
const DIRECTORY = "firesteel";
const [JAR, MODULE] = ["watchdog.jar", "sitecustomize.py"];

// As in start.sh, which sees the image's options.
const REFUSES_AGENTS = /ArchiveClassesAtExit|AutoCreateSharedArchive|RecordDynamicDumpInfo|-XX:AOT|--limit-modules/;

function takesAgents(pod: PodDraft, job: Job): boolean {
  const options = javaOptionsOf(job.conf, "driver").map(({ word }) => word);
  const variables = (pod.main.env ?? []).map(({ value = "" }) => value);
  // Without the hook, nothing can look at the image's Java.
  const isKnown = canHookStart(pod) || hasStockImage(pod, job);
  return isKnown && ![...options, ...variables].some((text) => REFUSES_AGENTS.test(text));
}

/** A shell has its user, and a Connect server its probe. */
export function addWatchdog(pod: PodDraft, job: Job): void {
  if (isFollower(job) || isConnectServer(job) || SHELLS.has(job.mainFile)) return;
  if (variableOf(pod, "FIRESTEEL_WATCHDOG") === "off" || !takesAgents(pod, job)) return;
  if (!addConfFile(pod, JAR, `${DIRECTORY}/${JAR}`)) return;
  pod.annotations[ANNOTATION.watchdog] = "true";
  pod.binaryFiles = { [JAR]: jar.base64 };
  if (!canHookStart(pod)) {
    pod.javaOption = `-javaagent:${CONF_DIR}/${DIRECTORY}/${JAR}`;
    return;
  }
  addStartScript(pod, withoutHeader(START_SCRIPT).trimStart());
  if (job.language === "python" && addConfFile(pod, MODULE, `${DIRECTORY}/${MODULE}`))
    pod.files = { ...pod.files, [MODULE]: withoutHeader(PYTHON_MODULE).trimStart() };
}
