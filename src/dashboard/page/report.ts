// The page of an attempt's report, or of a schedule's trend.
import type { Report } from "../../report/report.ts";
import { type Bar, findingsTitleOf, headlineOf, notesOf, type Table, tablesOf } from "../../report/tables.ts";
import type { Trend } from "../../report/trend.ts";
import { messageOf } from "../../text/error-message.ts";
import { ask, openSparkUi } from "./api.ts";
import { backLink, card, element, track } from "./dom.ts";
import { keepingFocus, update } from "./update.ts";

// After an attempt's end, the server needs some seconds to read the rest of its log.
const RETRIES_MS = [3000, 6000, 12_000, 30_000];
const WHILE_RUNNING_MS = 30_000;

function cellOf(cell: string | Bar, index: number, column = ""): HTMLElement {
  if (typeof cell !== "string") return element("td", { class: "plot" }, track("live", cell.parts ?? []));
  if (index > 0) return element("td", { "data-column": column }, cell);
  return element("th", { scope: "row", "data-column": column }, element("span", { class: "name" }, cell));
}

function tableOf({ title, columns, rows }: Table): HTMLElement {
  const head = element(
    "tr",
    {},
    ...columns.map((column) => (column ? element("th", { scope: "col", class: "quiet" }, column) : element("td"))),
  );
  const body = element(
    "tbody",
    {},
    ...rows.map((row) => element("tr", {}, ...row.map((cell, index) => cellOf(cell, index, columns[index])))),
  );
  const style = columns.length > 0 ? "figures" : "figures sentences";
  return card(title, [], element("table", { class: style }, columns.length > 0 && element("thead", {}, head), body));
}

function findingsOf(report: Report | Trend): HTMLElement {
  const items = report.findings.map(({ title, evidence, yaml }) =>
    element(
      "li",
      {},
      element("b", {}, title),
      element("p", {}, evidence),
      yaml && element("pre", { tabindex: "0", role: "group", "aria-label": `Settings for: ${title}` }, yaml),
    ),
  );
  return card(findingsTitleOf(report), [], items.length > 0 && element("ol", { class: "findings" }, ...items));
}

export class ReportView {
  readonly root: HTMLElement;
  readonly heading: HTMLElement;
  readonly back: HTMLAnchorElement;
  readonly #route: "report" | "trend";
  readonly #subject: { namespace: string; name: string; attempt: string };
  readonly #headline = element("span", { class: "quiet" });
  readonly #problem = element("div", { role: "alert" });
  readonly #body = element("div", {}, element("p", { class: "quiet" }, "Reading the history…"));
  readonly #retriesMs = [...RETRIES_MS];
  #nextReadMs = 0;

  constructor(route: "report" | "trend", namespace: string, name: string, attempt = "") {
    [this.#route, this.#subject] = [route, { namespace, name, attempt }];
    this.back =
      route === "report" ? backLink(`#/${namespace}/${name}`, `Back to ${name}`) : backLink("#", "All applications");
    this.heading = element("h1", { tabindex: "-1" }, element("span", { class: "quiet" }, `${namespace} / `), name);
    const sparkUi = element("button", { class: "primary" }, "Open Spark UI");
    sparkUi.addEventListener(
      "click",
      () => void openSparkUi(this.#subject).catch((error: unknown) => this.#complain(error)),
    );
    const bar = element("div", { class: "bar" }, this.heading, this.#headline, route === "report" && sparkUi);
    this.root = element("article", {}, this.back, bar, this.#problem, this.#body);
  }

  /** Only until it is whole, as each reading costs the history server. */
  async refresh(): Promise<void> {
    if (Date.now() < this.#nextReadMs) return;
    this.#nextReadMs = Infinity;
    try {
      const report = await ask<Report | Trend>(this.#route, this.#subject);
      this.#change(() => this.#show(report));
      if (report.kind === "Report" && !report.isWhole) this.#readAgain(report.outcome ? undefined : WHILE_RUNNING_MS);
    } catch (error) {
      this.#change(() => update(this.#body));
      this.#complain(error);
      this.#readAgain();
    }
  }

  #change(change: () => void): void {
    keepingFocus(this.root, () => this.heading, change);
  }

  #readAgain(afterMs = this.#retriesMs.shift() ?? Infinity): void {
    this.#nextReadMs = Date.now() + afterMs;
  }

  #complain(error: unknown): void {
    update(this.#problem, element("p", { class: "notice" }, messageOf(error)));
  }

  #show(report: Report | Trend): void {
    const schedule = report.kind === "Report" && report.schedule;
    const toTrend =
      schedule &&
      element("a", { href: `#/${report.namespace}/${schedule}/trend`, class: "link" }, `All runs of ${schedule}`);
    update(this.#problem);
    update(this.#headline, headlineOf(report), toTrend && " · ", toTrend);
    update(
      this.#body,
      ...notesOf(report).map((note) => element("p", { class: "notice" }, note)),
      ...tablesOf(report).map(tableOf),
      findingsOf(report),
    );
  }
}
