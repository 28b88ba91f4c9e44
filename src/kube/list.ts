import type { KubeClient, Query } from "./client.ts";

export const LIST_OF_METADATA = "application/json;as=PartialObjectMetadataList;g=meta.k8s.io;v=v1, application/json";

/** Holds no more than a page of what it does not keep. */
export async function listWhere<T>(
  client: KubeClient,
  path: string,
  query: Query = {},
  keeps: (item: T) => boolean = () => true,
): Promise<T[]> {
  const items: T[] = [];
  for await (const page of client.pages<T>(path, query)) items.push(...page.items.filter(keeps));
  return items;
}

export function selectorOf(labels: Record<string, string> = {}): string {
  return Object.entries(labels)
    .map((label) => label.join("="))
    .join();
}
