import type { Application } from "../api/application.ts";
import { KubeClient } from "./client.ts";
import { unless } from "./errors.ts";
import { applicationPath } from "./model/paths.ts";

/** Undefined if it has changed or gone. A custom resource takes no strategic patch, so its version guards the lists. */
export function patchMetadata(
  client: KubeClient,
  { metadata }: Application,
  changes: object,
): Promise<Application | undefined> {
  const { name, namespace, resourceVersion } = metadata;
  return unless(
    [404, 409],
    client.patch(applicationPath(namespace, name), { metadata: { ...changes, resourceVersion } }),
  );
}

export function changeFinalizers(
  client: KubeClient,
  app: Application,
  remove: string[],
  add: string[] = [],
): Promise<Application | undefined> {
  const others = app.metadata.finalizers?.filter((each) => !remove.includes(each)) ?? [];
  return patchMetadata(client, app, { finalizers: [...others, ...add] });
}
