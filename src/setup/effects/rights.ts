// Asks the API server what a service account may do, as `kubectl auth can-i --as` would.
import type { V1SubjectAccessReview } from "@kubernetes/client-node";
import type { KubeClient } from "../../kube/client.ts";
import { unless } from "../../kube/errors.ts";
import { pathOf } from "../../kube/model/paths.ts";
import type { Right } from "../decide/check-account.ts";

const API_VERSION = "authorization.k8s.io/v1";

/** Undefined if the user may not ask. `admin` may ask for a review, and `edit` may impersonate in its namespace. */
export async function lackingRights(
  client: KubeClient,
  account: { namespace: string; name: string },
  namespace: string,
  rights: Right[],
): Promise<Right[] | undefined> {
  const user = `system:serviceaccount:${account.namespace}:${account.name}`;
  const groups = ["system:authenticated", "system:serviceaccounts", `system:serviceaccounts:${account.namespace}`];
  const review = (resourceAttributes: object): Promise<V1SubjectAccessReview> =>
    client.create(pathOf(API_VERSION, "localsubjectaccessreviews", namespace), {
      spec: { user, groups, resourceAttributes },
    });
  const impersonate = (resourceAttributes: object): Promise<V1SubjectAccessReview> =>
    client.json({
      method: "POST",
      path: pathOf(API_VERSION, "selfsubjectaccessreviews"),
      headers: { "impersonate-user": user },
      body: { spec: { resourceAttributes } },
    });
  for (const ask of [review, impersonate]) {
    const answers = await unless([403], Promise.all(rights.map((right) => ask({ ...right, namespace }))));
    if (answers) return rights.filter((_, at) => !answers[at]?.status?.allowed);
  }
  return undefined;
}
