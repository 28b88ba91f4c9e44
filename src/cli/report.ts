// `report`.
import { setTimeout as delay } from "node:timers/promises";
import type { Application } from "../api/application.ts";
import { withoutDefaultStatus } from "../api/default-status.ts";
import { SCHEDULE } from "../api/resources.ts";
import type { Schedule } from "../api/schedule-schema.ts";
import { linkedAttemptOf } from "../history/attempts.ts";
import { NotYet, Reports } from "../history/reports.ts";
import { SetupError, unless } from "../kube/errors.ts";
import { applicationPath, resourcePath } from "../kube/model/paths.ts";
import type { Report } from "../report/report.ts";
import { type Bar, findingsTitleOf, headlineOf, notesOf, type Table, tablesOf } from "../report/tables.ts";
import type { Trend } from "../report/trend.ts";
import { type Cluster, getObject } from "./cluster.ts";
import { printable, say, table, wrap } from "./terminal.ts";

export interface ReportFlags {
  attempt?: number;
  output?: "json";
  historyServer?: string;
}

/** For the server to find the log of an attempt that has just ended. */
const PATIENCE_MS = 60_000;
const BAR_CHARACTERS = 16;

async function reportOnAttempt(reports: Reports, app: Application, number: number | undefined): Promise<Report> {
  const attempt = linkedAttemptOf(app, number);
  const endMs = Date.parse(attempt.endTime ?? "");
  for (let tries = 0; ; tries++) {
    // A driver that failed may have left its log without an end.
    const mayGrow = Date.now() < endMs + (attempt.outcome === "Succeeded" ? PATIENCE_MS : PATIENCE_MS / 4);
    try {
      return await reports.ofAttempt(app, attempt, mayGrow);
    } catch (error) {
      if (!(error instanceof NotYet) || !mayGrow) throw error;
      if (tries === 0) say("Waiting for the history server to read the event log");
      await delay(1000);
    }
  }
}

async function gather(cluster: Cluster, given: string, flags: ReportFlags): Promise<Report | Trend> {
  const { access, client, namespace } = cluster;
  const reports = new Reports(access, client, flags.historyServer);
  // As `kubectl get -o name` prints them.
  const [, kind = "", name = given] = /^(spark|schedule)[\w.]*\/(.*)/.exec(given) ?? [];
  const app =
    kind === "schedule" ? undefined : await unless([404], client.get<Application>(applicationPath(namespace, name)));
  if (app) return reportOnAttempt(reports, withoutDefaultStatus(app), flags.attempt);
  const schedule = await getObject<Schedule>(
    cluster,
    resourcePath(SCHEDULE, namespace, name),
    `SparkApplication or schedule ${name}`,
  );
  if (flags.attempt !== undefined) throw new SetupError(`${name} is a schedule; --attempt is for one of its runs`);
  return reports.ofSchedule(withoutDefaultStatus(schedule));
}

function plot({ from = 0, share }: Bar): string {
  if (share === undefined) return "";
  const width = Math.min(BAR_CHARACTERS, share > 0 ? Math.max(1, Math.round(share * BAR_CHARACTERS)) : 0);
  const start = Math.min(Math.max(0, Math.round(from * BAR_CHARACTERS)), BAR_CHARACTERS - width);
  return `${"·".repeat(start)}${"█".repeat(width)}`.padEnd(BAR_CHARACTERS, "·");
}

function indent(text: string, spaces: number): string {
  return text.trimEnd().replace(/^/gm, " ".repeat(spaces));
}

function describeTable({ title, columns, rows }: Table): string {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "string" ? cell : plot(cell))));
  const head = columns.length > 0 ? [columns.map((column) => column.toUpperCase())] : [];
  return `${title}\n${indent(table([...head, ...cells]), 2)}`;
}

export function describeReport(report: Report | Trend): string {
  const findings = report.findings.map(({ title, evidence, yaml }, index) =>
    [`  ${index + 1}. ${title}`, indent(wrap(evidence, 95), 5), "", indent(yaml, 7)].join("\n"),
  );
  const sections = [
    printable(`${report.namespace}/${report.name}: ${headlineOf(report)}`),
    ...tablesOf(report).map(describeTable),
    printable(
      notesOf(report)
        .map((note) => `note: ${note}`)
        .join("\n"),
    ),
    `${findingsTitleOf(report)}\n${findings.join("\n\n")}`.trimEnd(),
  ];
  return sections.filter(Boolean).join("\n\n");
}

export async function report(cluster: Cluster, name: string, flags: ReportFlags): Promise<number> {
  const gathered = await gather(cluster, name, flags);
  console.log(flags.output === "json" ? JSON.stringify(gathered, undefined, 2) : describeReport(gathered));
  return 0;
}
