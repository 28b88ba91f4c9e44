// The list of applications. It draws only the first matches, so its speed does not depend on how many there are.
import type { Summary } from "../../application/view/summary.ts";
import { formatDuration } from "../../time/duration.ts";
import type { Update } from "../wire.ts";
import { badge, element, update } from "./dom.ts";

const PAGE_ROWS = 200;
const TITLES = ["Name", "Namespace", "Status", "Attempts", "Executors", "Duration", "Age", "Diagnosis"];

const FILTERS: Record<string, (row: Summary) => boolean> = {
  All: () => true,
  Running: ({ state }) => state === "RUNNING",
  Waiting: ({ state }) => !["RUNNING", "COMPLETED", "FAILED"].includes(state),
  Failed: ({ state }) => state === "FAILED",
  Completed: ({ state }) => state === "COMPLETED",
};

const keyOf = ({ namespace, name }: Summary): string => `${namespace}/${name}`;

function toRow(row: Summary, nowMs: number): HTMLElement {
  const cells = [
    element("a", { href: `#/${keyOf(row)}`, title: row.name }, row.name),
    row.namespace,
    badge(row.state),
    String(row.attempts),
    row.executors,
    row.startMs ? formatDuration((row.endMs ?? nowMs) - row.startMs) : "",
    formatDuration(nowMs - row.createdMs),
    element("span", { title: row.message }, element("b", {}, row.reason), " ", row.message),
  ];
  return element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));
}

export class ListView {
  readonly search = element("input", {
    type: "search",
    placeholder: "Search names, namespaces and reasons",
    "aria-label": "Search",
  });
  readonly root: HTMLElement;
  readonly #rows = new Map<string, Summary>();
  readonly #body = element("tbody");
  readonly #count = element("span", { class: "quiet", role: "status" });
  readonly #more = element("button", { hidden: "" }, "Show more");
  readonly #buttons = new Map(Object.keys(FILTERS).map((name) => [name, element("button")]));
  #newestFirst: Summary[] = [];
  #filter = "All";
  #limit = PAGE_ROWS;

  constructor() {
    const head = element(
      "thead",
      {},
      element("tr", {}, ...TITLES.map((title) => element("th", { scope: "col" }, title))),
    );
    this.root = element(
      "section",
      { "aria-label": "Applications" },
      element(
        "div",
        { class: "bar" },
        this.search,
        element("div", { class: "choices", role: "group", "aria-label": "Status" }, ...this.#buttons.values()),
      ),
      element("div", { class: "card" }, element("table", { class: "list" }, head, this.#body)),
      element("div", { class: "bar" }, this.#count, this.#more),
    );
    const show = (filter: string, limit: number): void => {
      [this.#filter, this.#limit] = [filter, limit];
      this.draw();
    };
    this.search.addEventListener("input", () => show(this.#filter, PAGE_ROWS));
    this.#more.addEventListener("click", () => show(this.#filter, this.#limit + PAGE_ROWS));
    for (const [name, button] of this.#buttons) button.addEventListener("click", () => show(name, PAGE_ROWS));
  }

  apply({ changed, removed }: Update, isFirst: boolean): void {
    if (isFirst) this.#rows.clear();
    for (const row of changed) this.#rows.set(keyOf(row), row);
    for (const key of removed) this.#rows.delete(key);
    this.#newestFirst = [...this.#rows.values()].sort(
      (a, b) => b.createdMs - a.createdMs || (a.name < b.name ? -1 : 1),
    );
    this.draw();
  }

  moveFocus(by: number): void {
    const links = [...this.#body.querySelectorAll("a")];
    const index = links.findIndex((link) => link === document.activeElement) + by;
    (index < 0 ? this.search : links[index])?.focus();
  }

  draw(): void {
    if (!this.root.isConnected) return;
    const words = this.search.value.toLowerCase().split(/\s+/);
    const found = this.#newestFirst.filter((row) => {
      const text = `${keyOf(row)} ${row.state} ${row.reason} ${row.message}`.toLowerCase();
      return words.every((word) => text.includes(word));
    });
    const matching = (filter: string): Summary[] => found.filter((row) => FILTERS[filter]?.(row));
    for (const [name, button] of this.#buttons) {
      update(button, `${name} `, element("span", { class: "quiet" }, matching(name).length.toLocaleString()));
      button.setAttribute("aria-pressed", String(name === this.#filter));
    }
    const matches = matching(this.#filter);
    const shown = matches.slice(0, this.#limit).map((row) => toRow(row, Date.now()));
    const focused = this.#body.contains(document.activeElement) && document.activeElement?.getAttribute("href");
    // Cell by cell, so that a ticking age does not take a link from under the pointer.
    for (const [index, row] of shown.entries())
      update(this.#body.rows[index] ?? this.#body.insertRow(), ...row.children);
    while (this.#body.rows.length > shown.length) this.#body.deleteRow(-1);
    if (focused)
      [...this.#body.querySelectorAll("a")]
        .find((link) => link.getAttribute("href") === focused)
        ?.focus({ preventScroll: true });
    const none = this.#rows.size === 0 ? "No applications yet." : "No application matches.";
    update(
      this.#count,
      matches.length === 0 ? none : `Showing ${shown.length.toLocaleString()} of ${matches.length.toLocaleString()}`,
    );
    this.#more.hidden = matches.length <= shown.length;
  }
}
