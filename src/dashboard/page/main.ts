import { messageOf } from "../../text/error-message.ts";
import { followList, takeToken } from "./api.ts";
import { ApplicationView } from "./application.ts";
import { ListView } from "./list.ts";
import { ReportView } from "./report.ts";
import { update } from "./update.ts";

const REFRESH_MS = 2000;

const list = new ListView();
let application: ApplicationView | ReportView | undefined;
/** The application that was open last, as namespace/name. */
let visited: string | undefined;

/** Only a change is written, or a screen reader would say it again each time. */
function showText(selector: string, text: string | undefined): void {
  const place = document.querySelector<HTMLElement>(selector);
  if (place === null) return;
  update(place, text);
  place.hidden = !text;
}

function route(): void {
  takeToken();
  const [, namespace, name, page, attempt] = location.hash.split("/");
  if (!namespace || !name) application = undefined;
  else if (page === "report" || page === "trend") application = new ReportView(page, namespace, name, attempt);
  else application = new ApplicationView(namespace, name);
  if (application && page !== "trend") visited = `${namespace}/${name}`;
  document.title = name ? `${name} · Firesteel` : "Firesteel";
  document.querySelector("main")?.replaceChildren((application ?? list).root);
  document.body.classList.toggle("on-list", application === undefined);
  refresh();
  if (application) {
    scrollTo(0, 0);
    application.heading.focus();
  } else list.focus(visited);
}

function refresh(): void {
  if (application) void application.refresh();
  else list.draw();
}

function onKey(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (application) {
    if (event.key === "Escape") application.back.click();
    return;
  }
  if (event.key === "/" && event.target !== list.search) list.search.focus();
  else if (event.key === "ArrowDown" || event.key === "ArrowUp") list.moveFocus(event.key === "ArrowUp" ? -1 : 1);
  else return;
  event.preventDefault();
}

function stayCurrent(): void {
  void followList((news, isFirst) => {
    showText("#scope", news.scope);
    showText("#trouble", news.trouble && `This may be out of date: ${news.trouble}`);
    list.apply(news, isFirst);
  })
    .catch((error: unknown) => showText("#trouble", messageOf(error)))
    .finally(() => setTimeout(stayCurrent, REFRESH_MS));
}

// The focus decides what is in view.
history.scrollRestoration = "manual";
addEventListener("hashchange", route);
addEventListener("keydown", onKey);
setInterval(() => document.hidden || refresh(), REFRESH_MS);
route();
stayCurrent();
