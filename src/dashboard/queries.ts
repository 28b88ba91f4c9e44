// What the page asks about one application. Each answer is read with the user's own credentials.
import type { Application } from "../api/application.ts";
import { withoutDefaultStatus } from "../api/default-status.ts";
import { LABEL, type Role } from "../api/names.ts";
import { SCHEDULE } from "../api/resources.ts";
import type { Schedule } from "../api/schedule-schema.ts";
import { pageOf } from "../application/decide/history.ts";
import { attemptOf, type LinkedAttempt, linkedAttemptOf } from "../history/attempts.ts";
import { readKeptLog } from "../history/kept-logs.ts";
import { Reports } from "../history/reports.ts";
import { routeTo } from "../history/route.ts";
import type { Access } from "../kube/access.ts";
import type { KubeClient } from "../kube/client.ts";
import { ApiError, unless } from "../kube/errors.ts";
import { readTail } from "../kube/logs.ts";
import type { List, Pod } from "../kube/model/objects.ts";
import { applicationPath, pathOf, podPath, resourcePath } from "../kube/model/paths.ts";
import { forwardPort } from "../kube/streams.ts";
import type { Report } from "../report/report.ts";
import type { Trend } from "../report/trend.ts";
import type { ConfigMapContent } from "../spark/conf/properties-files.ts";
import { attemptNames } from "../spark/model/names.ts";
import { PROPERTIES_KEY } from "../spark/pod/config-and-secrets.ts";
import { masked, readProperties, toDetail } from "./detail.ts";
import { serveSparkUi, type SparkUi } from "./spark-ui.ts";
import type { Detail, Property } from "./wire.ts";

const MAX_PODS = 200;
const LOG_TAIL = { lines: 1000, characters: 2 ** 21 };
const MAX_SPARK_UIS = 20;

export class Queries {
  readonly #access: Access;
  readonly #client: KubeClient;
  readonly #reports: Reports;
  /** By attempt or by history server, oldest first. */
  readonly #sparkUis = new Map<string | undefined, SparkUi>();

  constructor(access: Access, client: KubeClient, historyServer?: string) {
    [this.#access, this.#client, this.#reports] = [access, client, new Reports(access, client, historyServer)];
  }

  async application(namespace: string, name: string): Promise<Application> {
    return withoutDefaultStatus(await this.#client.get<Application>(applicationPath(namespace, name)));
  }

  async detail(app: Application): Promise<Detail> {
    const query = { labelSelector: `${LABEL.submissionId}=${app.status?.submissionID ?? "none"}`, limit: MAX_PODS };
    const pods = await unless([403], this.#client.get<List<Pod>>(pathOf("v1", "pods", app.metadata.namespace), query));
    return toDetail(app, pods?.items ?? []);
  }

  async configuration(app: Application): Promise<Property[]> {
    return masked(await this.#properties(app));
  }

  async log({ metadata }: Application, podName: string): Promise<string> {
    const pod = await this.#client.get<Pod>(podPath({ namespace: metadata.namespace, name: podName }));
    if (pod.metadata.labels?.[LABEL.appName] !== metadata.name)
      throw new ApiError(404, `${podName} is not a pod of ${metadata.name}`);
    return readTail(this.#client, pod, LOG_TAIL);
  }

  /** The end of a log whose pod is gone. */
  async keptLog(app: Application, attemptNumber: number, role: Role): Promise<string> {
    const kept = await readKeptLog(this.#client, app, attemptNumber, role);
    if (kept === undefined) throw new ApiError(404, "That log was not kept");
    return kept.text;
  }

  report(app: Application, attemptNumber: number | undefined): Promise<Report> {
    return this.#reports.ofAttempt(app, linkedAttemptOf(app, attemptNumber));
  }

  async trend(namespace: string, name: string): Promise<Trend> {
    const schedule = await this.#client.get<Schedule>(resourcePath(SCHEDULE, namespace, name));
    return this.#reports.ofSchedule(withoutDefaultStatus(schedule));
  }

  /** The URL that opens it: the driver's own while that runs, and afterwards the history server's. */
  sparkUi(app: Application, attemptNumber: number | undefined): Promise<string> {
    return attemptOf(app, attemptNumber).outcome
      ? this.#pastUi(linkedAttemptOf(app, attemptNumber))
      : this.#liveUi(app);
  }

  async #liveUi(app: Application): Promise<string> {
    const { submissionID, driverInfo } = app.status ?? {};
    const ui = await this.#serve(submissionID, async () => {
      const conf = new Map(await unless([403, 404], this.#properties(app)));
      if (conf.get("spark.ui.enabled") === "false")
        throw new ApiError(404, "This job has turned its Spark UI off, with spark.ui.enabled");
      const path = podPath({ namespace: app.metadata.namespace, name: driverInfo?.podName ?? "" });
      return serveSparkUi(
        () => forwardPort(this.#access, path, Number(conf.get("spark.ui.port")) || 4040),
        conf.get("spark.ui.proxyBase") ?? "",
      );
    });
    return ui.url;
  }

  async #pastUi(attempt: LinkedAttempt): Promise<string> {
    const { history } = attempt;
    const [server, base] = [this.#reports.serverOf(history), history.url.slice(0, -pageOf(history.appId).length)];
    const connect = routeTo(this.#access, this.#client, server);
    // A server outside the cluster may want a login, which only the browser has.
    if (connect === undefined && history.appId)
      return `${server === history.server ? base : server}${pageOf(history.appId)}`;
    const [, appId] = await this.#reports.locate(attempt, history);
    if (connect === undefined) return `${server}${pageOf(appId)}`;
    const ui = await this.#serve(server, () => serveSparkUi(connect, new URL(base).pathname.replace(/\/$/, "")));
    return ui.entranceTo(pageOf(appId));
  }

  async #serve(id: string | undefined, start: () => Promise<SparkUi>): Promise<SparkUi> {
    const ui = this.#sparkUis.get(id) ?? (await start());
    this.#sparkUis.set(id, ui);
    for (const [old, { server }] of [...this.#sparkUis].slice(0, -MAX_SPARK_UIS)) {
      server.close().closeAllConnections();
      this.#sparkUis.delete(old);
    }
    return ui;
  }

  async #properties({ metadata, status }: Application): Promise<Property[]> {
    const name = attemptNames(metadata.name, status?.submissionID ?? "").configMap;
    const content = await this.#client.find<ConfigMapContent>(pathOf("v1", "configmaps", metadata.namespace, name));
    if (content === undefined) throw new ApiError(404, "No attempt has been submitted with this spec");
    return readProperties(content.data?.[PROPERTIES_KEY] ?? "");
  }
}
