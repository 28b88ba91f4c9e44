import { expect, test } from "vitest";
import { decide } from "../../../src/application/decide/decide.ts";
import { trimApplication } from "../../../src/application/view/trim.ts";
import { merge } from "../../support/specs.ts";
import { History } from "./history.ts";

const FLUX = { "kustomize.toolkit.fluxcd.io/name": "jobs" };

test.for([
  [{}, {}, true],
  [{ labels: FLUX }, {}, false],
  [{ labels: { "helm.toolkit.fluxcd.io/name": "jobs" } }, {}, false],
  [{ labels: { "argocd.argoproj.io/instance": "jobs" } }, {}, false],
  [{ annotations: { "argocd.argoproj.io/tracking-id": "jobs" } }, {}, false],
  [{ labels: { ...FLUX, "sparkoperator.k8s.io/scheduled-app-name": "nightly" } }, {}, true],
  [{ labels: FLUX }, { timeToLiveSeconds: 60 }, true],
] as const)("under a default time to live, a job with %j and %j is deleted: %s", ([metadata, spec, isDeleted]) => {
  const history = new History(spec).pass();
  history.kubelet();
  history.kubelet(0);
  const { app, pods, nowMs } = history.pass();
  const step = decide(
    { app: trimApplication(merge(app, { metadata })), pods, departed: [], isCurrent: true },
    { nowMs: nowMs + 60_000, submissionId: "next", settings: { defaultProperties: [], defaultTimeToLiveSeconds: 1 } },
  );
  expect(step.kind).toBe(isDeleted ? "deleteApplication" : "rest");
});
