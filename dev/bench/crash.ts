// From the kill of the leader to the standby's first submission.
import { EventEmitter, once } from "node:events";
import type { KubeClient } from "../../src/kube/client.ts";
import type { KubeObject } from "../../src/kube/model/objects.ts";
import { pathOf } from "../../src/kube/model/paths.ts";
import { checkPodCount, createApplication, followSubmissions } from "./burst.ts";
import { type Figures, timeOf } from "./figures.ts";
import { createNamespace, follow, startOperator, startStandby } from "./stage.ts";

const KILLS = 3;
const GRACE_SECONDS = 2;

interface Lease extends KubeObject {
  spec: { leaseDurationSeconds: number };
}

/** Every kill comes the moment that the Lease has been renewed, when the most of it is left. */
export async function measureCrash(client: KubeClient): Promise<Figures> {
  const [namespace, stop, leases] = [await createNamespace(client), new AbortController(), new EventEmitter()];
  const submitted = await followSubmissions(client, namespace, stop.signal);
  const path = pathOf("coordination.k8s.io/v1", "leases", "default");
  await follow<Lease>(client, path, (lease) => leases.emit("renewed", lease), stop.signal);

  const [crashMs, crashAllowanceMs]: [number[], number[]] = [[], []];
  let leader = startOperator();
  await leader.logs("working");
  for (let kill = 0; kill < KILLS; kill++) {
    const [standby, name] = [await startStandby(), `app-${kill}`];
    const [lease]: Lease[] = await once(leases, "renewed");
    crashMs.push(
      await timeOf(async () => {
        await leader.stop("SIGKILL");
        await createApplication(client, namespace, name);
        await submitted(name);
      }),
    );
    crashAllowanceMs.push(((lease?.spec.leaseDurationSeconds ?? Number.NaN) + GRACE_SECONDS) * 1000);
    leader = standby;
  }
  await leader.stop();
  stop.abort();
  await checkPodCount(client, namespace, KILLS);
  return { crashMs, crashAllowanceMs };
}
