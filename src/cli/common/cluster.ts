// The user's connection, for the commands that work on applications.
import type { Application } from "../../api/application.ts";
import { withoutDefaultStatus } from "../../api/default-status.ts";
import { type Access, type AccessOptions, loadAccess } from "../../kube/access.ts";
import { KubeClient } from "../../kube/client.ts";
import { explainFailure, isMissingObject, SetupError } from "../../kube/errors.ts";
import { listWhere } from "../../kube/list.ts";
import { applicationPath } from "../../kube/model/paths.ts";

export interface ClusterFlags extends AccessOptions {
  namespace?: string;
}

export interface Cluster {
  access: Access;
  client: KubeClient;
  namespace: string;
}

export async function withCluster<T>(flags: ClusterFlags, work: (cluster: Cluster) => Promise<T>): Promise<T> {
  const access = loadAccess(flags, process.env);
  // First, so that a person at a login prompt is not held to a request's time limit, nor asked again by its retries.
  await access.credentials();
  const client = new KubeClient(access);
  try {
    return await work({ access, client, namespace: flags.namespace || access.namespace });
  } catch (error) {
    throw explainFailure(error, access.server);
  } finally {
    await client.close();
  }
}

export async function getObject<T>({ client, namespace }: Cluster, path: string, what: string): Promise<T> {
  try {
    return await client.get<T>(path);
  } catch (error) {
    throw isMissingObject(error) ? new SetupError(`There is no ${what} in namespace ${namespace}`) : error;
  }
}

export async function getApplication(cluster: Cluster, name: string): Promise<Application> {
  // As `kubectl get -o name` prints it.
  const bare = name.replace(/^spark[\w.]*\//, "");
  return withoutDefaultStatus(
    await getObject<Application>(cluster, applicationPath(cluster.namespace, bare), `SparkApplication ${bare}`),
  );
}

export async function listApplications(
  client: KubeClient,
  namespace?: string,
  labelSelector?: string,
): Promise<Application[]> {
  return (await listWhere<Application>(client, applicationPath(namespace), { labelSelector })).map(
    withoutDefaultStatus,
  );
}
