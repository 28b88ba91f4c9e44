// What can happen next in a history.
import * as fc from "fast-check";

export const MOVES = {
  step: (history) => history.step(),
  steps: (history) => [1, 2, 3, 4].forEach(() => history.step()),
  loseRequest: (history) => history.step("request"),
  loseAnswer: (history) => history.step("answer"),
  crash: (history) => history.crash(),
  seeApplication: (history) => history.refresh("app"),
  seePods: (history) => history.refresh("pods"),
  kubelet: (history) => history.kubelet(),
  succeed: (history) => history.kubelet(0),
  fail: (history) => history.kubelet(1),
  deletePod: (history) => history.deletePod(),
  wait: (history) => (history.nowMs += 7000),
  editIdleField: (history) => history.edit({ failureRetries: history.app.metadata.generation }),
};

export const USER_MOVES = {
  editImage: (history) => history.edit({ image: `spark:${history.app.metadata.generation}` }),
  renamePod: (history) => history.edit({ driver: { podName: `pod-${history.app.metadata.generation}` } }),
  breakSpec: (history) => history.edit({ master: "nonsense" }),
  mendSpec: (history) => history.edit({ master: history.master }),
  suspend: (history) => history.edit({ suspend: true }),
  resume: (history) => history.edit({ suspend: false }),
  kill: (history) => history.request("kill"),
  rerun: (history) => history.request("rerun"),
};

/** For an UnrulyHistory. */
const UNRULY_MOVES = {
  tick: (history) => (history.nowMs += 300),
  succeedQuietly: (history) => history.endQuietly(0),
  stopQuietly: (history) => history.endQuietly(),
  preempt: (history) => history.preempt(),
  restartOperator: (history) => history.restartOperator(),
  restoreStatus: (history) => history.restoreStatus(),
};

const OPERATOR = ["steps", "steps", "step", "step", "seeApplication", "seeApplication", "seePods"];

export const moves = (...names) =>
  fc.array(fc.constantFrom(...OPERATOR, ...OPERATOR, ...Object.keys(MOVES), ...names), { maxLength: 150, size: "max" });

const ALL_MOVES = { ...MOVES, ...USER_MOVES, ...UNRULY_MOVES };

export function play(history, names) {
  for (const name of names) ALL_MOVES[name](history);
  return history;
}
