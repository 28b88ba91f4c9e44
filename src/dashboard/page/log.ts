// The card with the end of one pod's log, and the choice of that pod.
import { messageOf } from "../../text/error-message.ts";
import type { Detail } from "../wire.ts";
import { ask } from "./api.ts";
import { card, element } from "./dom.ts";
import { update } from "./update.ts";

function optionsOf({ pods, keptLogs }: Detail): HTMLOptionElement[] {
  return [
    ...pods.map((pod) => element("option", {}, pod)),
    ...keptLogs.map(({ attempt, role }) =>
      element(
        "option",
        { value: `${attempt}/${role}` },
        `Attempt ${attempt}: ${role === "driver" ? "driver" : "first failed executor"}`,
      ),
    ),
  ];
}

function isAtEnd({ scrollTop, clientHeight, scrollHeight }: Element): boolean {
  return scrollTop + clientHeight >= scrollHeight - 8;
}

export class LogView {
  readonly root: HTMLElement;
  readonly #subject: Record<string, string>;
  readonly #pod = element("select", { "aria-label": "Pod" });
  readonly #wrap = element("input", { type: "checkbox", checked: "" });
  readonly #controls = element(
    "div",
    { class: "controls", hidden: "" },
    this.#pod,
    element("label", {}, this.#wrap, "Wrap lines"),
  );
  readonly #text = element("pre", {
    class: "wrapped",
    tabindex: "0",
    role: "group",
    "aria-label": "The last lines of the log",
  });
  readonly #note = element("p", { class: "quiet", role: "status" });
  #shownPod = "";
  /** Until the reader scrolls away from the end. Then the text is held, as new lines would push the old ones out. */
  #isFollowing = true;
  #width = 0;

  constructor(subject: Record<string, string>) {
    this.#subject = subject;
    this.root = card("Log", [this.#controls], this.#text, this.#note);
    this.#pod.addEventListener("change", () => void this.refresh());
    this.#wrap.addEventListener("change", () => {
      this.#text.classList.toggle("wrapped", this.#wrap.checked);
      this.#keepToEnd();
    });
    this.#text.addEventListener("scroll", () => {
      // A new width wraps the lines anew, which is not the reader's doing.
      if (this.#text.clientWidth === this.#width) this.#follow(isAtEnd(this.#text));
    });
    new ResizeObserver(() => {
      this.#width = this.#text.clientWidth;
      this.#keepToEnd();
    }).observe(this.#text);
  }

  offer(detail: Detail): void {
    const [chosen, options] = [this.#pod.value, optionsOf(detail)];
    const value = (options.find((option) => option.value === chosen) ?? options[0])?.value ?? "";
    update(this.#pod, ...options);
    if (this.#pod.value !== value) this.#pod.value = value;
    this.#controls.hidden = options.length === 0;
  }

  async refresh(): Promise<void> {
    const pod = this.#pod.value;
    const [attempt = "", role] = pod.split("/");
    const [route, which]: [string, Record<string, string>] = role ? ["kept-log", { attempt, role }] : ["log", { pod }];
    const text = pod && (await ask<string>(route, { ...this.#subject, ...which }).catch(messageOf));
    if (pod !== this.#pod.value) return;
    // A failure is at a log's end, wherever the reader was in the last one.
    if (pod !== this.#shownPod || isAtEnd(this.#text)) this.#follow(true);
    this.#shownPod = pod;
    if (!this.#isFollowing) return;
    update(this.#text, text || (pod ? "The log is empty." : "No pod has a log."));
    this.#keepToEnd();
  }

  #follow(isFollowing: boolean): void {
    this.#isFollowing = isFollowing;
    update(this.#note, !isFollowing && "Paused. Scroll to the end for new lines.");
  }

  #keepToEnd(): void {
    if (this.#isFollowing && !isAtEnd(this.#text)) this.#text.scrollTop = this.#text.scrollHeight;
  }
}
