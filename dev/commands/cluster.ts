import { parseArgs } from "node:util";
import { reserveCluster } from "../cluster/cache.ts";
import { bringUp } from "../cluster/cluster.ts";
import { sparkImage } from "../cluster/images.ts";
import { clusterEnv } from "../cluster/kubectl.ts";
import { NODE_IMAGE, operatorImage } from "../cluster/operator-image.ts";
import { HELM } from "../cluster/programs.ts";
import { provision } from "../cluster/provision.ts";
import { beside, removeSandbox } from "../cluster/sandbox.ts";
import { PlainError } from "../command.ts";
import { TYPED_IN } from "../paths.ts";
import { runAttached } from "../processes.ts";
import buildProgram from "./build.ts";

const USAGE = "Usage: npm run cluster -- up [--no-node] | down | exec COMMAND...";

export default async function cluster([action, ...args]: string[]): Promise<number> {
  if (action === "up") {
    const { values } = parseArgs({ args, options: { "no-node": { type: "boolean" } } });
    await buildProgram();
    const images = [sparkImage("4.3.0"), sparkImage("3.5.10"), operatorImage(), NODE_IMAGE];
    await bringUp(values["no-node"] ? { images: [] } : { images, artifacts: [HELM] });
    console.error("The cluster is up. Try: npm run cluster -- exec kubectl get nodes");
    return 0;
  }
  if (action === "down" && args.length === 0) {
    await reserveCluster();
    await removeSandbox();
    console.error("The cluster is down.");
    return 0;
  }
  const [program, ...rest] = args[0] === "--" ? args.slice(1) : args;
  if (action !== "exec" || program === undefined) throw new PlainError(USAGE);
  if (program === "helm") await provision([HELM]);
  return runAttached(beside([program, ...rest]), { env: clusterEnv(), cwd: TYPED_IN });
}
