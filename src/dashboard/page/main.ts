import { followList, takeToken } from "./api.ts";
import { ApplicationView } from "./application.ts";
import { messageOf } from "./dom.ts";
import { ListView } from "./list.ts";
import { ReportView } from "./report.ts";

const REFRESH_MS = 2000;

const list = new ListView();
let application: ApplicationView | ReportView | undefined;

function showAlert(text: string | undefined): void {
  Object.assign(document.querySelector("#trouble") ?? {}, { textContent: text ?? "", hidden: !text });
}

function route(): void {
  takeToken();
  const [, namespace, name, page, attempt] = location.hash.split("/");
  if (!namespace || !name) application = undefined;
  else if (page === "report" || page === "trend") application = new ReportView(page, namespace, name, attempt);
  else application = new ApplicationView(namespace, name);
  document.title = name ? `${name} · Firesteel` : "Firesteel";
  document.querySelector("main")?.replaceChildren((application ?? list).root);
  (application?.heading ?? list.search).focus();
  refresh();
}

function refresh(): void {
  if (application) void application.refresh();
  else list.draw();
}

function onKey(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (application) {
    if (event.key === "Escape") location.hash = "";
    return;
  }
  if (event.key === "/" && event.target !== list.search) list.search.focus();
  else if (event.key === "ArrowDown" || event.key === "ArrowUp") list.moveFocus(event.key === "ArrowUp" ? -1 : 1);
  else return;
  event.preventDefault();
}

function stayCurrent(): void {
  void followList((update, isFirst) => {
    document.querySelector("#scope")?.replaceChildren(update.scope);
    showAlert(update.trouble && `This may be out of date: ${update.trouble}`);
    list.apply(update, isFirst);
  })
    .catch((error: unknown) => showAlert(messageOf(error)))
    .finally(() => setTimeout(stayCurrent, REFRESH_MS));
}

addEventListener("hashchange", route);
addEventListener("keydown", onKey);
setInterval(() => document.hidden || refresh(), REFRESH_MS);
route();
stayCurrent();
