// `report`.
import { setTimeout as delay } from "node:timers/promises";
import type { Application } from "../../api/application.ts";
import type { Connect } from "../../api/connect-schema.ts";
import { withoutDefaultStatus } from "../../api/default-status.ts";
import { CONNECT, SCHEDULE } from "../../api/resources.ts";
import type { Schedule } from "../../api/schedule-schema.ts";
import { serverName } from "../../connect/decide/services.ts";
import { linkedAttemptOf } from "../../history/attempts.ts";
import { NotYet, Reports } from "../../history/reports.ts";
import { SetupError, unless } from "../../kube/errors.ts";
import { applicationPath, resourcePath } from "../../kube/model/paths.ts";
import type { Report } from "../../report/report.ts";
import { type Bar, findingsTitleOf, headlineOf, notesOf, type Table, tablesOf } from "../../report/tables.ts";
import type { Trend } from "../../report/trend.ts";
import { printable, printableJson } from "../../text/printable.ts";
import { type Cluster, getObject } from "../common/cluster.ts";
import { say, table, wrap } from "../common/terminal.ts";

export interface ReportFlags {
  attempt?: number;
  output?: "json";
  historyServer?: string;
}

/** For the server to find the log of an attempt that has just ended. */
const TIMEOUT_MS = 60_000;
const BAR_CHARACTERS = 16;

async function reportOnAttempt(reports: Reports, app: Application, number: number | undefined): Promise<Report> {
  const attempt = linkedAttemptOf(app, number);
  const endMs = Date.parse(attempt.endTime ?? "");
  for (let tries = 0; ; tries++) {
    // A driver that failed may have left its log without an end.
    const mayGrow = Date.now() < endMs + (attempt.outcome === "Succeeded" ? TIMEOUT_MS : TIMEOUT_MS / 4);
    try {
      return await reports.ofAttempt(app, attempt, mayGrow);
    } catch (error) {
      if (!(error instanceof NotYet) || !mayGrow) throw error;
      if (tries === 0) say("Waiting for the history server to read the event log");
      await delay(1000);
    }
  }
}

/** A Connect server's attempts are those of its application. */
async function findServer({ client, namespace }: Cluster, name: string): Promise<Application | undefined> {
  const connect = await unless([403, 404], client.get<Connect>(resourcePath(CONNECT, namespace, name)));
  if (connect === undefined) return undefined;
  const app = await client.find<Application>(applicationPath(namespace, serverName(name)));
  const cause = connect.status?.diagnosis?.message;
  if (app === undefined)
    throw new SetupError(`The Connect server ${name} has not started${cause ? `: ${cause}` : " yet"}`);
  return app;
}

async function gather(cluster: Cluster, given: string, flags: ReportFlags): Promise<Report | Trend> {
  const { access, client, namespace } = cluster;
  const reports = new Reports(access, client, flags.historyServer);
  // As `kubectl get -o name` prints them.
  const [, kind, name = given] = /^(sparkconn|connect|spark|schedule)[\w.]*\/(.*)/.exec(given) ?? [];
  const mayBe = (...kinds: string[]): boolean => kind === undefined || kinds.includes(kind);
  const schedulePath = resourcePath(SCHEDULE, namespace, name);
  const own = mayBe("spark") ? await client.find<Application>(applicationPath(namespace, name)) : undefined;
  const found = !own && mayBe("schedule") ? await client.find<Schedule>(schedulePath) : undefined;
  const app = own ?? (!found && mayBe("sparkconn", "connect") ? await findServer(cluster, name) : undefined);
  if (app) return reportOnAttempt(reports, withoutDefaultStatus(app), flags.attempt);
  const schedule =
    found ?? (await getObject<Schedule>(cluster, schedulePath, `SparkApplication, schedule or Connect server ${name}`));
  if (flags.attempt !== undefined) throw new SetupError(`${name} is a schedule; --attempt is for one of its runs`);
  return reports.ofSchedule(withoutDefaultStatus(schedule));
}

function plot({ parts }: Bar): string {
  if (parts === undefined) return "";
  const cells = Array.from({ length: BAR_CHARACTERS }, () => "·");
  for (const [from, to] of parts) {
    const start = Math.min(Math.max(0, Math.round(from * BAR_CHARACTERS)), BAR_CHARACTERS - 1);
    cells.fill("█", start, Math.max(start + 1, Math.round(to * BAR_CHARACTERS)));
  }
  return cells.join("");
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
    [`  ${index + 1}. ${title}`, indent(wrap(printable(evidence), 95), 5), ...(yaml ? ["", indent(yaml, 7)] : [])].join(
      "\n",
    ),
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
  console.log(flags.output === "json" ? printableJson(gathered, 2) : describeReport(gathered));
  return 0;
}
