// Only a driver that its kubelet may stop without a trace gets the hook.
import { expect, test } from "vitest";
import { STOP_MARK } from "../../../src/api/names.ts";
import { submit } from "../../support/submit.ts";

const PROBE = { exec: { command: ["true"] } };
const container = (fields) => ({ driver: { template: { spec: { containers: [{ name: "main", ...fields }] } } } });
const hookOf = (changes) => submit(changes).driver.lifecycle?.preStop?.exec.command.join(" ");

test.for([
  container({ livenessProbe: PROBE }),
  container({ startupProbe: PROBE }),
  container({ resources: { limits: { "ephemeral-storage": "1Gi" } } }),
  {
    volumes: [{ name: "spark-local-dir-1", emptyDir: { sizeLimit: "1Gi" } }],
    driver: { volumeMounts: [{ name: "spark-local-dir-1", mountPath: "/v" }] },
  },
  { driver: { sidecars: [{ name: "side", image: "a", resources: { limits: { "ephemeral-storage": "1Gi" } } }] } },
])("a driver with %j notes its stop", (changes) => {
  expect(hookOf(changes)).toContain(STOP_MARK);
});

test.for([
  [{}, undefined],
  [container({ readinessProbe: PROBE }), undefined],
  [container({ livenessProbe: PROBE, terminationMessagePath: "/tmp/end" }), undefined],
  [container({ livenessProbe: PROBE, lifecycle: { preStop: PROBE } }), "true"],
])("a driver with %j has the hook %s", ([changes, hook]) => {
  expect(hookOf(changes)).toBe(hook);
});
