// `list` and `status`.
import type { Application } from "../../api/application.ts";
import { START_PHASES, startPhasesOf, warningsOf } from "../../api/conditions.ts";
import { KIND } from "../../api/names.ts";
import type { Attempt, Status } from "../../api/status-schema.ts";
import { summarize } from "../../application/view/summary.ts";
import { forTerminal } from "../../diagnosis/words/terminal.ts";
import { writeManifest } from "../../input/yaml-writer.ts";
import { printable, printableJson } from "../../text/printable.ts";
import { formatDuration } from "../../time/duration.ts";
import { type Cluster, getApplication, listApplications } from "../common/cluster.ts";
import { noReaction, REACTION_MS } from "./reaction.ts";
import { describeDiagnosis, paint, say, table } from "../common/terminal.ts";

export interface InspectFlags {
  output?: "json" | "yaml" | "name" | "wide";
  allNamespaces?: boolean;
  selector?: string;
}

const MAX_EXECUTORS_SHOWN = 20;

const PHASE_ENDS: Record<(typeof START_PHASES)[number], string> = {
  submission: "the driver's pod was created",
  "pod start": "the driver's container ran",
  "driver start": "the first executor was requested",
  "executor start": "the first executor ran",
};

function serialize(value: unknown, output: "json" | "yaml"): string {
  return output === "json" ? printableJson(value, 2) : writeManifest(value).slice(0, -1);
}

/** As kubectl does, it leaves out the API server's bookkeeping. */
function withoutManagedFields(app: Application): object {
  return { ...app, metadata: { ...app.metadata, managedFields: undefined } };
}

function warnIfUnanswered(apps: Application[]): void {
  const isOverlooked = ({ metadata, status }: Application): boolean =>
    !status && Date.now() - Date.parse(metadata.creationTimestamp) > REACTION_MS;
  const overlooked = apps.find(isOverlooked);
  if (overlooked) say(`warning: ${noReaction(overlooked)}`);
}

export async function list(
  { client, namespace }: Cluster,
  { output, allNamespaces, selector }: InspectFlags,
): Promise<number> {
  const apps = await listApplications(client, allNamespaces ? undefined : namespace, selector);
  if (output === "json" || output === "yaml") {
    console.log(serialize({ apiVersion: "v1", kind: "List", items: apps.map(withoutManagedFields) }, output));
  } else if (apps.length === 0) {
    say(`No applications found${allNamespaces ? "" : ` in namespace ${namespace}`}.`);
  } else if (output === "name") {
    console.log(apps.map(({ metadata }) => `${KIND.toLowerCase()}/${metadata.name}`).join("\n"));
  } else {
    const rows = apps.map(summarize).map((row) => {
      const duration = row.startMs ? formatDuration((row.endMs ?? Date.now()) - row.startMs) : "";
      const age = formatDuration(Date.now() - row.createdMs);
      return [
        row.namespace,
        row.name,
        row.state,
        String(row.attempts),
        row.executors,
        duration,
        age,
        row.reason,
        row.message,
      ];
    });
    const titles = ["NAMESPACE", "NAME", "STATUS", "ATTEMPTS", "EXECUTORS", "DURATION", "AGE", "REASON", "MESSAGE"];
    console.log(
      table([titles, ...rows].map((row) => row.slice(allNamespaces ? 0 : 1, output === "wide" ? undefined : -1))),
    );
    warnIfUnanswered(apps);
  }
  return 0;
}

function attemptRow({ number, startTime, endTime, outcome, exitCode, diagnosis }: Attempt): string[] {
  const duration = formatDuration((endTime ? Date.parse(endTime) : Date.now()) - Date.parse(startTime));
  return [
    String(number),
    startTime.replace(/\.\d+/, ""),
    duration,
    outcome ?? "under way",
    String(exitCode ?? ""),
    diagnosis?.reason ?? "",
  ];
}

/** Of the latest attempt. */
function describeStart(status: Status | undefined): string | undefined {
  const start = startPhasesOf(status);
  if (start === undefined) return undefined;
  const format = (ms: number): string => (ms < 60_000 ? `${(ms / 1000).toFixed(2)}s` : formatDuration(ms));
  let totalMs = 0;
  const rows = start.durationsMs.map((ms, index) => {
    const phase = START_PHASES[index] ?? "submission";
    return [phase, format(ms), format((totalMs += ms)), PHASE_ENDS[phase]];
  });
  return table([["PHASE", "TOOK", "TOTAL", "UNTIL"], ...rows]);
}

export function showStatus(app: Application): number {
  const { metadata, status } = app;
  const { attempts = [], diagnosis, driverInfo } = status ?? {};
  const facts = {
    Driver: driverInfo?.podName,
    "Spark id": status?.sparkApplicationId,
    "External id": status?.externalId,
    "Spark UI": status?.trackingUrl ?? driverInfo?.webUIIngressAddress ?? driverInfo?.webUIAddress,
    History: attempts.at(-1)?.history?.url,
  };
  const executors = Object.entries(status?.executorState ?? {}).sort(([a], [b]) =>
    b.localeCompare(a, "en", { numeric: true }),
  );
  const hidden = executors.length - MAX_EXECUTORS_SHOWN;
  const sections = [
    [
      `${metadata.namespace}/${metadata.name}: ${paint(printable(summarize(app).state))}`,
      ...Object.entries(facts).flatMap(([title, value]) => (value ? printable(`${title}: ${value}`) : [])),
    ].join("\n"),
    diagnosis && describeDiagnosis(forTerminal(diagnosis, app)),
    warningsOf(status)
      .map((warning) => printable(`warning: ${warning}`))
      .join("\n"),
    attempts.length > 0 &&
      table([["ATTEMPT", "STARTED", "DURATION", "OUTCOME", "EXIT CODE", "REASON"], ...attempts.map(attemptRow)]),
    describeStart(status),
    executors.length > 0 &&
      table([["EXECUTOR", "STATUS"], ...executors.slice(0, MAX_EXECUTORS_SHOWN)]) +
        (hidden > 0 ? `\nand ${hidden} older ones` : ""),
  ];
  console.log(sections.filter(Boolean).join("\n\n"));
  warnIfUnanswered([app]);
  return 0;
}

export async function status(cluster: Cluster, name: string, { output }: InspectFlags): Promise<number> {
  const app = await getApplication(cluster, name);
  if (output !== "json" && output !== "yaml") return showStatus(app);
  console.log(serialize(withoutManagedFields(app), output));
  return 0;
}
