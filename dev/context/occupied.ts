// The demo and the tests replace the CRDs and run an operator on all namespaces, which must not happen to real jobs.
import type { KubeObject, List } from "../../src/kube/model/objects.ts";
import { JOB_KINDS } from "../../src/setup/effects/lookup.ts";
import { PlainError } from "../command.ts";

type Kubectl = (...args: string[]) => Promise<string>;

/** What is in a namespace with the `label` is left from an earlier run, and does not count. */
export async function refuseOccupied(kubectl: Kubectl, consequence: string, label?: string): Promise<void> {
  const list = async (...args: string[]): Promise<KubeObject["metadata"][]> => {
    const { items }: List<KubeObject> = JSON.parse(await kubectl("get", ...args, "--output=json"));
    return items.map(({ metadata }) => metadata);
  };
  const own = label === undefined ? [] : (await list("namespaces", `--selector=${label}`)).map(({ name }) => name);
  const refuseAny = async (what: string, ...args: string[]): Promise<void> => {
    const other = (await list(...args, "--all-namespaces")).find(({ namespace }) => !own.includes(namespace));
    if (other)
      throw new PlainError(`That cluster has ${what} already (${other.namespace}/${other.name}), which ${consequence}`);
  };
  const crds = await kubectl("get", "customresourcedefinitions", "--output=name");
  for (const { kind, plural } of JOB_KINDS)
    if (crds.includes(`/${plural}.sparkoperator.k8s.io`)) await refuseAny(`${kind}s`, `${plural}.sparkoperator.k8s.io`);
  await refuseAny("an operator", "deployments", "--selector=app.kubernetes.io/name in (firesteel,spark-operator)");
}
