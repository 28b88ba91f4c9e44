// What a network plugin would let through. The local cluster enforces no NetworkPolicy, so this reads them as one would.
import { BlockList, isIPv6 } from "node:net";

function matches({ matchLabels = {}, matchExpressions = [] }: any, labels = {}) {
  const holds = ({ key, operator, values }) =>
    ({
      In: values?.includes(labels[key]),
      NotIn: !values?.includes(labels[key]),
      Exists: key in labels,
      DoesNotExist: !(key in labels),
    })[operator];
  return Object.entries(matchLabels).every(([key, value]) => labels[key] === value) && matchExpressions.every(holds);
}

function isIn(cidr, address) {
  const [block, [base, bits]] = [new BlockList(), cidr.split("/")];
  block.addSubnet(base, Number(bits), isIPv6(base) ? "ipv6" : "ipv4");
  return block.check(address, isIPv6(address) ? "ipv6" : "ipv4");
}

function isPeer({ ipBlock, namespaceSelector, podSelector = {} }: any, source, namespace) {
  if (ipBlock || source.address) return Boolean(ipBlock && source.address) && isIn(ipBlock.cidr, source.address);
  const isInNamespace = namespaceSelector
    ? matches(namespaceSelector, { "kubernetes.io/metadata.name": source.namespace })
    : source.namespace === namespace;
  return isInNamespace && matches(podSelector, source.labels);
}

/** Which of the pod's `ports` a source reaches. It is `{namespace, labels}` for a pod, or `{address}` from outside. */
export function reached(policies, pod, source, ports: number[]) {
  const { namespace, labels } = pod.metadata;
  const selecting = policies.filter(
    ({ spec }) => spec.policyTypes.includes("Ingress") && matches(spec.podSelector, labels),
  );
  const declared = pod.spec.containers.flatMap((container) => container.ports ?? []);
  const numberOf = ({ port }) => declared.find(({ name }) => name === port)?.containerPort ?? port;
  const admits = ({ from, ports: open }, port) =>
    (!from?.length || from.some((peer) => isPeer(peer, source, namespace))) &&
    (!open?.length || open.map(numberOf).includes(port));
  return ports.filter(
    (port) => selecting.length === 0 || selecting.some(({ spec }) => spec.ingress?.some((rule) => admits(rule, port))),
  );
}

export const peerIn = (namespace) => ({
  namespaceSelector: { matchLabels: { "kubernetes.io/metadata.name": namespace } },
});
