import type { Application } from "../../api/application.ts";
import { SHELLS } from "../../api/names.ts";
import { SUBMITTED_BY } from "../../diagnosis/words/author.ts";
import { Refusal } from "../../input/problem.ts";
import { SetupError } from "../../kube/errors.ts";
import { K8S } from "../../spark/conf/conf.ts";
import { type CommandLine, readsScript } from "../../submit/command-line.ts";
import { gatherProperties } from "../../submit/gather.ts";
import type { Plan } from "../../submit/plan.ts";
import { withSparkEnv } from "../../submit/spark-env.ts";
import type { Submitter } from "../../submit/submitter.ts";
import { takeTarget } from "../../submit/target.ts";
import { listApplications, withCluster } from "../common/cluster.ts";
import { say } from "../common/terminal.ts";
import { showStatus } from "../jobs/inspect.ts";
import { request } from "../jobs/requests.ts";
import { createJob } from "./create-job.ts";
import { followJob, INTERRUPTED } from "./follow-job.ts";
import { readPipedScript, refusePipedScript, withPipedScript } from "./piped-input.ts";

/** So that its remedies name options. What --dry-run prints becomes a manifest, and has no mark. */
function marked(plan: Plan): Plan {
  const metadata = { ...plan.application.metadata, annotations: { [SUBMITTED_BY]: "firesteel" } };
  return { ...plan, application: { ...plan.application, metadata } };
}

export async function submitToCluster(line: CommandLine, plan: Plan): Promise<number> {
  const { context, server, mode, waits, uploads } = plan;
  const flags = {
    kubeconfig: line.options.get("--kubeconfig"),
    namespace: plan.application.metadata.namespace,
    context,
    server,
  };
  const isSession = SHELLS.has(line.mainFile ?? "") && !readsScript(line.arguments);
  if (isSession && !waits) refusePipedScript();
  const script = isSession && waits && !process.stdin.isTTY ? await readPipedScript() : undefined;
  return withCluster(flags, async (cluster) => {
    const app = await createJob(cluster, marked(script ? withPipedScript(plan, script) : plan));
    if (app === undefined) return INTERRUPTED;
    // For scripts, the name is the whole output of a submission that does not wait.
    if (waits) say(`Submitted ${app.metadata.name} to namespace ${cluster.namespace}`);
    else console.log(app.metadata.name);
    if (!waits && uploads.length === 0) return 0;

    const showsLog = mode === "client" || line.options.has("--follow");
    const output = !waits ? "none" : isSession && !script ? "terminal" : showsLog ? "log" : "none";
    return followJob(cluster, app, { output, ownsJob: mode === "client", waits, uploads, script });
  });
}

/** As in spark-submit, a final * stands for the rest of a driver pod's name. */
function findNamed(apps: Application[], id: string): Application[] {
  if (id.endsWith("*")) return apps.filter(({ status }) => status?.driverInfo?.podName?.startsWith(id.slice(0, -1)));
  const named = apps.filter(({ metadata }) => metadata.name === id);
  if (named.length > 0) return named;
  const found = apps.filter(({ status }) =>
    [status?.externalId, status?.driverInfo?.podName, status?.sparkApplicationId].includes(id),
  );
  if (found.length > 1)
    throw new SetupError(
      `${id} is the id of ${found.map(({ metadata }) => metadata.name).join(" and ")}; give the name`,
    );
  return found;
}

/** `--kill` and `--status`. */
export function actOnSubmitted(line: CommandLine, submitter: Submitter): Promise<number> {
  const { options } = line;
  if (options.has("--kill") && options.has("--status")) throw new Refusal("--kill", "cannot be combined with --status");
  if (options.has("--kill") && options.has("--dry-run"))
    throw new Refusal("--kill", "has no dry run; --status shows what it would stop");
  const conf = gatherProperties(line, withSparkEnv(submitter, []), { notes: [], warnings: [] });
  const [, prefix, id = ""] = /^(?:([^:]+):)?(.*)$/s.exec(options.get("--kill") ?? options.get("--status") ?? "") ?? [];
  const namespace = prefix ?? conf.get(`${K8S}.namespace`);
  const flags = {
    kubeconfig: options.get("--kubeconfig"),
    context: conf.get(`${K8S}.context`),
    server: takeTarget(conf).server,
    namespace,
  };
  return withCluster(flags, async (cluster) => {
    const apps = findNamed(await listApplications(cluster.client, cluster.namespace), id);
    if (apps.length === 0)
      throw new SetupError(`No application in namespace ${cluster.namespace} has the name, driver pod or id ${id}`);
    const codes: number[] = [];
    for (const app of apps) codes.push(options.has("--kill") ? await request(cluster, app, "kill") : showStatus(app));
    return Math.max(...codes);
  });
}
