// The namespaces that --namespace-selector matches, as they come and go.
import type { KubeObject, ObjectMetadata } from "../kube/model/objects.ts";
import { pathOf } from "../kube/model/paths.ts";
import { Store } from "../runtime/store.ts";
import { Watcher, type WatchSettings } from "../runtime/watcher.ts";

export type NamespaceObject = KubeObject & { metadata: Pick<ObjectMetadata, "deletionTimestamp"> };

export function trimNamespace({
  metadata: { name, uid, resourceVersion, deletionTimestamp },
}: NamespaceObject): NamespaceObject {
  return { metadata: { name, namespace: "", uid, resourceVersion, deletionTimestamp } };
}

export function selectedNamespaces(
  settings: WatchSettings,
  labelSelector: string,
  onChange: (name: string, isSelected: boolean) => void,
): Watcher<NamespaceObject> {
  const store = new Store<NamespaceObject>({
    onChange: ({ metadata }, kind) => onChange(metadata.name, kind === "changed"),
  });
  return new Watcher({ ...settings, store, path: pathOf("v1", "namespaces"), labelSelector, trim: trimNamespace });
}
