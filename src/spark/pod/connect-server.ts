import type { Job } from "../model/job.ts";
import { type PodDraft, templateContainer } from "../model/pod-draft.ts";

/** What spark-submit would overwrite in a driver's template, a Connect server keeps. */
export function restoreTemplate({ main }: PodDraft, job: Job): void {
  const { env = [], imagePullPolicy, resources } = templateContainer(job.spec.driver.template, "driver") ?? {};
  main["imagePullPolicy"] = imagePullPolicy || main["imagePullPolicy"];
  // The template's come first.
  main.env = main.env?.filter(({ name }, index) => index < env.length || !env.some((own) => own.name === name));

  // A request of ours might not fit a limit of the template's, so a resource that it names is wholly its own.
  const stated = { ...resources?.requests, ...resources?.limits };
  for (const side of ["requests", "limits"] as const) {
    const ours = Object.entries(main.resources?.[side] ?? {}).filter(([name]) => !Object.hasOwn(stated, name));
    main.resources = { ...main.resources, [side]: { ...Object.fromEntries(ours), ...resources?.[side] } };
  }
}
