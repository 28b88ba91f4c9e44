// spec.fastStart. The work is done by what src/fast-start has put into the image; any other image ignores the variable.
import { isFollower, type Job } from "../model/job.ts";
import { imageOf, type PodDraft } from "../model/pod-draft.ts";
import { addEnv } from "./draft.ts";

/** The driver passes it on to its executors as BASH_ENV, which must not take the place of their own or their image's. */
function canPassOn(executor: PodDraft, job: Job): boolean {
  const hasOwn = executor.main.env?.some(({ name }) => name === "BASH_ENV");
  return !hasOwn && imageOf(job, "executor") === imageOf(job, "driver");
}

export function addFastStart(driver: PodDraft, executor: PodDraft | undefined, job: Job): void {
  if (!(job.spec.fastStart ?? job.platform?.defaultFastStart) || isFollower(job)) return;
  addEnv(driver, { name: "FIRESTEEL_FAST_START", value: executor && canPassOn(executor, job) ? "all" : "driver" });
}
