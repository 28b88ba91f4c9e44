// Admission policies and webhooks on the real API server, each for one test's namespace.
import { once } from "node:events";
import { createServer } from "node:https";
import { json } from "node:stream/consumers";
import { expect, onTestFinished } from "vitest";
import { run } from "../../dev/processes.ts";
import { eventually, kubectl, MADE_BY_A_TEST } from "./kube.ts";
import { HOST_IP, SERVER_VERSION } from "./target.ts";

const apiVersion = "admissionregistration.k8s.io/v1";
const PROBE = "firesteel.test/probe";
let count = 0;

/** It has no admission policies, and its quotas do not look at updates. */
export const IS_OLD_SERVER = SERVER_VERSION === "1.29";

const rulesFor = (operations, resource) => [
  { apiGroups: ["*"], apiVersions: ["*"], operations, resources: [resource] },
];
const selectorOf = (space) => ({ matchLabels: { "kubernetes.io/metadata.name": space.name } });

async function impose(items, isInForce) {
  const list = { apiVersion: "v1", kind: "List", items };
  await kubectl(["create", "-f", "-"], list);
  onTestFinished(() => kubectl(["delete", "-f", "-"], list).then(() => {}));
  await eventually(isInForce);
}

/** The API server takes a moment to load them, so each also covers this request. */
function probe(space, name) {
  return kubectl(["-n", space.name, "create", "serviceaccount", name, "--dry-run=server"]);
}

/** Refuses, in these words, each request for which the CEL expression is false. */
export function addPolicy(space, operations, resource, expression, message = "not allowed here") {
  const metadata = { name: `${space.name}-${++count}`, labels: MADE_BY_A_TEST };
  const resourceRules = [...rulesFor(operations, resource), ...rulesFor(["CREATE"], "serviceaccounts")];
  const validations = [
    { expression: `request.kind.kind == 'ServiceAccount' || (${expression})`, message },
    { expression: `request.name != 'probe-${count}'`, message: PROBE },
  ];
  const spec = { matchConstraints: { resourceRules, namespaceSelector: selectorOf(space) }, validations };
  const binding = { policyName: metadata.name, validationActions: ["Deny"] };
  const name = `probe-${count}`;
  return impose(
    [
      { apiVersion, kind: "ValidatingAdmissionPolicy", metadata, spec },
      { apiVersion, kind: "ValidatingAdmissionPolicyBinding", metadata, spec: binding },
    ],
    () => expect(probe(space, name)).rejects.toThrow(PROBE),
  );
}

/** A key and a certificate that vouches for itself, in one text. */
function selfSigned() {
  const flags = "-x509 -newkey rsa:2048 -nodes -subj /CN=webhook -keyout - -out -".split(" ");
  return run(["openssl", "req", ...flags, "-addext", `subjectAltName=IP:${HOST_IP}`]);
}

/** A mutating webhook in this process. `review` gets the request, and returns `{ patch }`, `{ status }` to refuse, or "down". */
export async function addWebhook(space, operations, resource, review) {
  const [key, cert] = (await selfSigned()).split(/(?=-----BEGIN CERTIFICATE)/);
  const server = createServer({ cert, key }, async (incoming, outgoing) => {
    const { request, ...envelope } = (await json(incoming)) as any;
    const ofAccount = request.name === "probe" ? { status: { message: PROBE } } : {};
    const verdict = request.kind.kind === "ServiceAccount" ? ofAccount : (review(request) ?? {});
    if (verdict === "down") return void outgoing.destroy();
    const patch = verdict.patch && { patchType: "JSONPatch", patch: btoa(JSON.stringify(verdict.patch)) };
    const response = { uid: request.uid, allowed: !verdict.status, status: verdict.status, ...patch };
    outgoing.setHeader("content-type", "application/json").end(JSON.stringify({ ...envelope, response }));
  });
  await once(server.listen(0, HOST_IP), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const webhook = {
    name: "webhook.firesteel.test",
    clientConfig: {
      url: `https://${HOST_IP}:${(server.address() as any).port}`,
      caBundle: btoa(cert),
    },
    rules: [...rulesFor(operations, resource), ...rulesFor(["CREATE"], "serviceaccounts")],
    namespaceSelector: selectorOf(space),
    admissionReviewVersions: ["v1"],
    sideEffects: "None",
  };
  const metadata = { name: `${space.name}-${++count}`, labels: MADE_BY_A_TEST };
  return impose([{ apiVersion, kind: "MutatingWebhookConfiguration", metadata, webhooks: [webhook] }], () =>
    expect(probe(space, "probe")).rejects.toThrow(PROBE),
  );
}

/** OpenShift's restricted-v2, as far as users go: a pod gets the first id of the range, and may name none outside it. */
export async function imitateOpenShift(space, firstId) {
  const fits = (context, field) =>
    `!has(${context}.securityContext) || !has(${context}.securityContext.${field}) || ` +
    `${context}.securityContext.${field} >= ${firstId} && ${context}.securityContext.${field} < ${firstId + 10_000}`;
  const containers = "(object.spec.containers + (has(object.spec.initContainers) ? object.spec.initContainers : []))";
  const rules = [
    fits("object.spec", "runAsUser"),
    fits("object.spec", "fsGroup"),
    `${containers}.all(each, ${fits("each", "runAsUser")})`,
  ];
  const words = "unable to validate against any security context constraint";
  await addPolicy(space, ["CREATE"], "pods", rules.map((rule) => `(${rule})`).join(" && "), words);
  await addWebhook(space, ["CREATE"], "pods", ({ object }) => {
    const value = { runAsUser: firstId, fsGroup: firstId, ...object.spec.securityContext };
    return { patch: [{ op: "add", path: "/spec/securityContext", value }] };
  });
}
