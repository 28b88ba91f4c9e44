import type { Update } from "../wire.ts";

/** Moves the token out of the address bar, and keeps it for this tab. */
export function takeToken(): void {
  const token = /^#token=(.+)/.exec(location.hash)?.[1];
  if (token === undefined) return;
  sessionStorage.setItem("token", token);
  history.replaceState(null, "", "#");
}

async function open(path: string): Promise<Response> {
  const response = await fetch(path, { headers: { authorization: `Bearer ${sessionStorage.getItem("token")}` } }).catch(
    () => {
      throw new Error("`firesteel ui` has stopped");
    },
  );
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export async function ask<T>(route: string, parameters: Record<string, string>): Promise<T> {
  return (await open(`/api/${route}?${new URLSearchParams(parameters)}`)).json();
}

export async function openSparkUi(subject: Record<string, string>): Promise<void> {
  window.open(await ask<string>("spark-ui", subject), "_blank", "noopener,noreferrer");
}

/** Until the connection ends. */
export async function followList(onUpdate: (update: Update, isFirst: boolean) => void): Promise<void> {
  const reader = (await open("/api/list")).body?.pipeThrough(new TextDecoderStream()).getReader();
  let [partial, count] = ["", 0];
  for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
    const lines = (partial + part.value).split("\n");
    partial = lines.pop() ?? "";
    for (const line of lines) onUpdate(JSON.parse(line), count++ === 0);
  }
}
