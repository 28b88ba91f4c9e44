// One application's page.
import type { Detail, Property } from "../wire.ts";
import { ask, openSparkUi } from "./api.ts";
import { badge, card, element, messageOf, update } from "./dom.ts";
import { timeline } from "./timeline.ts";

function definitions(entries: Property[], style: string): HTMLElement {
  return element(
    "dl",
    { class: style },
    ...entries.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]),
  );
}

export class ApplicationView {
  readonly root: HTMLElement;
  readonly heading: HTMLElement;
  readonly #subject: { namespace: string; name: string };
  readonly #state = element("span");
  readonly #sparkUi = element("button", { class: "primary", hidden: "" }, "Open Spark UI");
  readonly #problem = element("div", { role: "alert" });
  // Apart from the other, which each refresh clears.
  readonly #uiProblem = element("div", { role: "alert" });
  readonly #overview = element("div");
  readonly #timeline = element("div");
  readonly #pod = element("select", { "aria-label": "Pod" });
  readonly #log = element("pre", { tabindex: "0", "aria-label": "The last lines of the log" });
  readonly #configuration = element("div", {}, element("p", { class: "quiet" }, "Reading…"));
  #configured: string | undefined;
  #isRefreshing = false;

  constructor(namespace: string, name: string) {
    this.#subject = { namespace, name };
    this.heading = element("h1", { tabindex: "-1" }, element("span", { class: "quiet" }, `${namespace} / `), name);
    this.root = element(
      "article",
      {},
      element("div", { class: "bar" }, this.heading, this.#state, this.#sparkUi),
      this.#problem,
      this.#uiProblem,
      this.#overview,
      card("Timeline", undefined, this.#timeline),
      card("Log", this.#pod, this.#log),
      card("Effective configuration", undefined, this.#configuration),
    );
    this.#pod.addEventListener("change", () => void this.#showLog());
    this.#sparkUi.addEventListener("click", () => {
      update(this.#uiProblem);
      openSparkUi(this.#subject).catch((error: unknown) =>
        update(this.#uiProblem, element("p", { class: "notice" }, messageOf(error))),
      );
    });
  }

  async refresh(): Promise<void> {
    if (this.#isRefreshing) return;
    this.#isRefreshing = true;
    try {
      const detail = await ask<Detail>("detail", this.#subject);
      this.#show(detail);
      await Promise.all([this.#showLog(), this.#showConfiguration(detail)]);
    } catch (error) {
      this.#complain(error);
    } finally {
      this.#isRefreshing = false;
    }
  }

  #complain(error: unknown): void {
    update(this.#problem, element("p", { class: "notice" }, messageOf(error)));
  }

  #show(detail: Detail): void {
    const { diagnosis, pods, keptLogs } = detail;
    update(this.#problem);
    update(this.#state, badge(detail.summary.state));
    this.#sparkUi.hidden = !detail.hasSparkUi;
    update(
      this.#overview,
      diagnosis &&
        element(
          "section",
          { class: "notice", "aria-label": "Diagnosis" },
          element("h2", {}, diagnosis.reason),
          element("p", {}, diagnosis.message),
          element("p", { class: "quiet" }, diagnosis.remedy),
        ),
      definitions(detail.facts, "card padded"),
    );
    update(this.#timeline, timeline(detail, Date.now()));
    const chosen = this.#pod.value;
    const options = [
      ...pods.map((pod) => element("option", {}, pod)),
      ...keptLogs.map(({ attempt, role }) =>
        element(
          "option",
          { value: `${attempt}/${role}` },
          `Attempt ${attempt}: ${role === "driver" ? "driver" : "first failed executor"}`,
        ),
      ),
    ];
    update(this.#pod, ...options);
    if (options.some(({ value }) => value === chosen)) this.#pod.value = chosen;
    this.#pod.hidden = options.length === 0;
  }

  async #showLog(): Promise<void> {
    const [log, pod] = [this.#log, this.#pod.value];
    const [attempt = "", role] = pod.split("/");
    const [route, which]: [string, Record<string, string>] = role ? ["kept-log", { attempt, role }] : ["log", { pod }];
    const text = pod && (await ask<string>(route, { ...this.#subject, ...which }).catch(messageOf));
    if (pod !== this.#pod.value) return;
    const isAtEnd = log.scrollTop + log.clientHeight >= log.scrollHeight - 8;
    update(log, text || (pod ? "The log is empty." : "No pod has a log."));
    if (isAtEnd) log.scrollTop = log.scrollHeight;
  }

  /** It is fixed for an attempt, so it is read once for each. */
  async #showConfiguration({ attempts }: Detail): Promise<void> {
    const attempt = attempts.at(-1)?.podUID ?? "";
    if (attempt === this.#configured) return;
    const content = await ask<Property[]>("configuration", this.#subject).then(
      (properties) => definitions(properties, "properties"),
      (error: unknown) => element("p", { class: "quiet" }, messageOf(error)),
    );
    update(this.#configuration, content);
    this.#configured = attempt;
  }
}
