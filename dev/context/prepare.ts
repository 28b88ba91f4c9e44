// Readies a cluster of the user's kubeconfig for the tests on pods.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { V1Node } from "@kubernetes/client-node";
import type { ClusterNeeds } from "../cluster/cluster.ts";
import { TOOLS_PATH } from "../cluster/kubectl.ts";
import { KUBECTL } from "../cluster/programs.ts";
import { provision } from "../cluster/provision.ts";
import { PlainError } from "../command.ts";
import { run } from "../processes.ts";
import { withProgress } from "../progress.ts";
import { CONTEXT_VARIABLE, type ContextFacts, TEST_LABEL } from "./facts.ts";
import { provideImage } from "./images.ts";
import { refuseOccupied } from "./occupied.ts";

/** Connecting a UDP socket sends nothing, and only picks the route. */
async function addressTowards(ip: string): Promise<string> {
  const socket = createSocket("udp4");
  socket.connect(1, ip);
  await once(socket, "connect");
  const { address } = socket.address();
  socket.close();
  return address;
}

/** Returns the tests' environment. Its kubeconfig is written into `scratch`. */
export async function prepareContext(
  context: string,
  needs: ClusterNeeds,
  scratch: string,
): Promise<NodeJS.ProcessEnv> {
  await provision([KUBECTL, ...(needs.artifacts ?? [])], { openssl: "openssl", ...needs.packages });
  const kubectl = (...args: string[]): Promise<string> =>
    run([KUBECTL.path("kubectl"), `--context=${context}`, ...args]);
  await refuseOccupied(kubectl, "the tests would break", TEST_LABEL);
  if (await kubectl("get", "namespace/firesteel", "--ignore-not-found", "--output=name"))
    throw new PlainError("That cluster has a namespace firesteel already, which the tests would delete");
  const { items: nodes }: { items: V1Node[] } = JSON.parse(await kubectl("get", "nodes", "--output=json"));
  const [{ metadata, status } = {}] = nodes;
  const nodeIP = status?.addresses?.find(({ type }) => type === "InternalIP")?.address;
  if (nodes.length !== 1 || nodeIP === undefined)
    throw new PlainError(`The tests need a cluster of one node, and ${context} has ${nodes.length}`);

  const facts: ContextFacts = {
    context,
    kubeconfig: join(scratch, "kubeconfig"),
    hostIP: await addressTowards(nodeIP),
    nodeName: metadata?.name ?? "",
    runtime: status?.nodeInfo?.containerRuntimeVersion ?? "",
    version: /\d+\.\d+/.exec(status?.nodeInfo?.kubeletVersion ?? "")?.[0] ?? "",
  };
  writeFileSync(facts.kubeconfig, await kubectl("config", "view", "--minify", "--flatten", "--output=json"), {
    mode: 0o600,
  });
  await withProgress(`Giving ${context} the tests' images`, async () => {
    for (const image of needs.images) await provideImage(context, image);
  });
  return { ...process.env, PATH: TOOLS_PATH, KUBECONFIG: facts.kubeconfig, [CONTEXT_VARIABLE]: JSON.stringify(facts) };
}
