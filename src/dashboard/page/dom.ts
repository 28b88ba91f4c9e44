// The page is built from nodes and text, never from markup, so no name or log line can become any.

export type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.filter((child): child is Node | string => Boolean(child)));
  return made;
}

const TONES: [RegExp, string][] = [
  [/^(RUNNING|under way)/, "live"],
  [/^(COMPLETED|SUCCEED)/i, "good"],
  [/FAIL|Refused|Killed/i, "bad"],
];

export function toneOf(state: string): string {
  return TONES.find(([pattern]) => pattern.test(state))?.[1] ?? "idle";
}

export function badge(state: string): HTMLElement {
  return element("span", { class: `badge ${toneOf(state)}` }, state);
}

export function card(title: string, controls: HTMLElement[], ...body: Child[]): HTMLElement {
  return element(
    "section",
    { class: "card padded", "aria-label": title },
    element("div", { class: "bar" }, element("h2", {}, title), ...controls),
    ...body,
  );
}

/** The way back, for those who have no Escape key. */
export function backLink(href: string, text: string): HTMLAnchorElement {
  return element("a", { href, class: "back" }, element("span", { "aria-hidden": "true" }, "← "), text);
}

/** The track runs from 0 to 1. */
export function track(tone: string, parts: [from: number, to: number][]): HTMLElement {
  const percent = (part: number): string => `${(100 * Math.min(Math.max(part, 0), 1)).toFixed(1)}%`;
  const bars = parts.map(([from, to]) => {
    const bar = element("div", { class: `span ${tone}` });
    Object.assign(bar.style, { left: `min(${percent(from)}, 100% - 3px)`, width: percent(Math.min(to, 1) - from) });
    return bar;
  });
  return element("div", { class: "track" }, ...bars);
}
