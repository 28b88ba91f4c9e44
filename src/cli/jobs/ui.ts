import { once } from "node:events";
import { readFileSync } from "node:fs";
import { Feed } from "../../dashboard/feed.ts";
import { listenOnLoopback, newToken } from "../../dashboard/guard.ts";
import { Queries } from "../../dashboard/queries.ts";
import { createDashboard } from "../../dashboard/server.ts";
import type { Cluster } from "../common/cluster.ts";
import { say } from "../common/terminal.ts";

export interface UiFlags {
  allNamespaces?: boolean;
  selector?: string;
  port?: number;
  historyServer?: string;
}

// The build puts them beside the program.
const PAGE_FILES = [
  ["/", "index.html", "text/html"],
  ["/main.js", "main.js", "text/javascript"],
  ["/style.css", "style.css", "text/css"],
] as const;

export async function ui({ access, client, namespace }: Cluster, flags: UiFlags): Promise<number> {
  const files = new Map(
    PAGE_FILES.map(([path, name, type]) => [
      path,
      { type, bytes: readFileSync(new URL(`page/${name}`, import.meta.url)) },
    ]),
  );
  const [token, stop] = [newToken(), new AbortController()];
  const feed = new Feed(client, flags.allNamespaces ? undefined : namespace, flags.selector);
  try {
    await feed.start(stop.signal);
    const server = createDashboard({ token, files, feed, queries: new Queries(access, client, flags.historyServer) });
    // After the #, so that the browser never sends it as part of an address.
    console.log(`${await listenOnLoopback(server, flags.port)}/#token=${token}`);
    say("Open that address in a browser. Ctrl-C stops the dashboard.");
    await once(server, "close");
    return 0;
  } finally {
    stop.abort();
  }
}
