// Stage 4: the pods, from the final properties.
import type { ConfiguredJob } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { formGang, type PodGroup } from "../scheduling/gang.ts";
import type { Claim } from "./conf-volumes.ts";
import { withResources } from "./draft.ts";
import { buildDriver } from "./driver.ts";
import { buildExecutor } from "./executor.ts";
import { addFastStart } from "./fast-start.ts";

export interface Pods {
  readonly driver: Readonly<PodDraft>;
  readonly executor: Readonly<PodDraft> | undefined;
  readonly claims: readonly Claim[];
  readonly group: PodGroup | undefined;
}

export function buildPods(job: ConfiguredJob): Pods {
  const { driver, claims } = buildDriver(job);
  const executor = job.resources.executor && buildExecutor(job, driver);
  addFastStart(driver, executor, job);
  // The scheduler must count what Spark will add to the template.
  const sized = executor && {
    ...executor,
    main: { ...executor.main, resources: withResources(executor.main, job.resources.executor) },
  };
  const group = job.scheduler ? formGang(job, job.scheduler, sized ? [driver, sized] : [driver]) : undefined;
  return { driver, executor, claims, group };
}
