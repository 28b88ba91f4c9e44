// Follows one application, and says when no operator answers for it.
import { EventEmitter, once } from "node:events";
import type { Application } from "../../api/application.ts";
import { withoutDefaultStatus } from "../../api/default-status.ts";
import { explainFailure, hasStatus, SetupError } from "../../kube/errors.ts";
import { applicationPath } from "../../kube/model/paths.ts";
import { keyOf, Store } from "../../runtime/store.ts";
import { Watcher } from "../../runtime/watcher.ts";
import { messageOf } from "../../text/error-message.ts";
import type { Cluster } from "../common/cluster.ts";
import { say } from "../common/terminal.ts";

/** Longer than a standby takes to replace a leader that crashed. */
export const REACTION_MS = 20_000;

export function noReaction({ metadata }: Application): string {
  return `No operator has reacted to ${metadata.name}; check that Firesteel is running and serves namespace ${metadata.namespace}, with: firesteel check`;
}

/** Each version of the application that is seen, until it is deleted, and undefined whenever a second passes without one. */
export async function* versionsOf({ client }: Cluster, app: Application): AsyncGenerator<Application | undefined> {
  const [changes, stop] = [new EventEmitter(), new AbortController()];
  const store = new Store<Application>({ onChange: () => changes.emit("change") });
  let refusal: unknown;
  const watcher: Watcher<Application> = new Watcher({
    client,
    store,
    path: applicationPath(app.metadata.namespace),
    fieldSelector: `metadata.name=${app.metadata.name}`,
    watchSeconds: 60,
    trim: withoutDefaultStatus,
    onError(_, error, isNews) {
      if (hasStatus(error, 403)) refusal = error;
      else if (isNews) say(`warning: ${messageOf(error)}; trying again`);
    },
  });
  await watcher.list();
  void watcher.run(stop.signal);
  const ticks = setInterval(() => changes.emit("change"), 1000);
  try {
    for (let seen: Application | undefined; refusal === undefined;) {
      const current = store.get(keyOf(app));
      if (current?.metadata.uid !== app.metadata.uid) return;
      yield current === seen ? undefined : current;
      seen = current;
      if (store.get(keyOf(app)) === seen) await once(changes, "change");
    }
    throw explainFailure(refusal, client.server);
  } finally {
    clearInterval(ticks);
    stop.abort();
  }
}

/** The application once `hasReacted` holds of it. */
export async function awaitReaction(
  cluster: Cluster,
  app: Application,
  hasReacted: (app: Application) => boolean,
): Promise<Application> {
  const deadlineMs = Date.now() + REACTION_MS;
  for await (const version of versionsOf(cluster, app)) {
    if (version && hasReacted(version)) return version;
    if (Date.now() > deadlineMs)
      throw new SetupError(`${noReaction(app)}. The request stands, and takes effect when one does`);
  }
  throw new SetupError(`${app.metadata.name} was deleted`);
}
