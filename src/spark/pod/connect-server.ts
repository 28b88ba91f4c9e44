import { valueAt } from "../../text/json.ts";
import { CLIENT_PORT, CONNECT_PORT_KEY } from "../model/connect.ts";
import type { ConfiguredJob, Job } from "../model/job.ts";
import { type PodDraft, templateContainer } from "../model/pod-draft.ts";

/** What spark-submit would overwrite in a driver's template, a Connect server keeps. */
export function restoreTemplate({ main }: PodDraft, job: Job): void {
  const { env = [], imagePullPolicy, resources } = templateContainer(job.spec.driver.template, "driver") ?? {};
  main["imagePullPolicy"] = imagePullPolicy || main["imagePullPolicy"];
  // The template's come first.
  main.env = main.env?.filter(({ name }, index) => index < env.length || !env.some((own) => own.name === name));

  // A request of ours might not fit a limit of the template's, so a resource that it names is wholly its own.
  const stated = { ...resources?.requests, ...resources?.limits };
  for (const side of ["requests", "limits"] as const) {
    const ours = Object.entries(main.resources?.[side] ?? {}).filter(([name]) => !Object.hasOwn(stated, name));
    main.resources = { ...main.resources, [side]: { ...Object.fromEntries(ours), ...resources?.[side] } };
  }
}

/** A server whose SparkContext has stopped still takes connections, and fails every query. Only its RPC port closes. */
export function probeContext({ main, spec }: PodDraft, { conf, ports }: ConfiguredJob): void {
  const port = ports.find(({ name }) => name === "driver-rpc-port")?.port;
  const isOnPodAddress = ["0.0.0.0", "::", undefined].includes(conf.get("spark.driver.bindAddress"));
  // On its node's network, Spark moves on to the next port if this one is taken.
  if (port === undefined || !isOnPodAddress || spec["hostNetwork"] || main["livenessProbe"]) return;
  const tcpSocket = { port };
  main["startupProbe"] ??= { tcpSocket, periodSeconds: 2, failureThreshold: 300 };
  // Another start-up probe may pass before there is a SparkContext.
  const waitsFor = valueAt(main, "startupProbe.tcpSocket.port") ?? valueAt(main, "startupProbe.grpc.port");
  if (waitsFor !== port && waitsFor !== (conf.integer(CONNECT_PORT_KEY, 0) ?? CLIENT_PORT)) return;
  // Slower than a look at the log, which gives the better diagnosis where the log level allows it.
  main["livenessProbe"] = { tcpSocket, periodSeconds: 10, failureThreshold: 5 };
}
