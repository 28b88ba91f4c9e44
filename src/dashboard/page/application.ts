// One application's page.
import { messageOf } from "../../text/error-message.ts";
import type { Detail, Property } from "../wire.ts";
import { ask, openSparkUi } from "./api.ts";
import { backLink, badge, card, element } from "./dom.ts";
import { LogView } from "./log.ts";
import { timeline } from "./timeline.ts";
import { keepingFocus, update } from "./update.ts";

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
  readonly back = backLink("#", "All applications");
  readonly #subject: { namespace: string; name: string };
  readonly #state = element("span", { role: "status" });
  readonly #sparkUi = element("button", { class: "primary", hidden: "" }, "Open Spark UI");
  readonly #problem = element("div", { role: "alert" });
  // Apart from the other, which each refresh clears.
  readonly #uiProblem = element("div", { role: "alert" });
  readonly #overview = element("div");
  readonly #timeline = element("div");
  readonly #log: LogView;
  readonly #configuration = element("div", {}, element("p", { class: "quiet" }, "Reading…"));
  #configured: string | undefined;
  #isRefreshing = false;

  constructor(namespace: string, name: string) {
    this.#subject = { namespace, name };
    this.#log = new LogView(this.#subject);
    this.heading = element("h1", { tabindex: "-1" }, element("span", { class: "quiet" }, `${namespace} / `), name);
    this.root = element(
      "article",
      {},
      this.back,
      element("div", { class: "bar" }, this.heading, this.#state, this.#sparkUi),
      this.#problem,
      this.#uiProblem,
      this.#overview,
      card("Timeline", [], this.#timeline),
      this.#log.root,
      card("Effective configuration", [], this.#configuration),
    );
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
      keepingFocus(
        this.root,
        () => this.heading,
        () => this.#show(detail),
      );
      await Promise.all([this.#log.refresh(), this.#showConfiguration(detail)]);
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
    const { diagnosis } = detail;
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
          diagnosis.remedy && element("p", {}, element("b", {}, "What to do: "), diagnosis.remedy),
        ),
      definitions(detail.facts, "card padded"),
    );
    update(this.#timeline, timeline(detail, Date.now()));
    this.#log.offer(detail);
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
