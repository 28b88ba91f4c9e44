// The driver succeeds, and a container beside it does not.
import { expect } from "vitest";
import { eventually, kubectl } from "../../support/kube.ts";
import { WAIT } from "../../support/specs.ts";

function beside(driver, script) {
  const sidecar = { name: "uploader", image: "firesteel.test/scripted:1", env: [{ name: "SCRIPT", value: script }] };
  return { script: driver, spec: { driver: { sidecars: [sidecar] } } };
}

export default {
  "sidecar-outlives-the-driver": {
    ...beside("exit 0", WAIT),
    reason: "SidecarRunning",
    message: /^Sidecar uploader is still running in pod app-driver/,
    remedy: /firesteel\.dev\/stop-sidecars/,
  },
  "sidecar-fails": {
    ...beside("until [ -e /tmp/go ]; do sleep 0.1; done", "exit 3"),
    async afterwards(space) {
      const hasEnded = ({ state }) => state.terminated !== undefined;
      await space.reaches("RUNNING");
      await eventually(() => expect(space.drivers()[0].status.containerStatuses.some(hasEnded)).toBe(true));
      // The container may end before the command has returned.
      await kubectl(["-n", space.name, "exec", "app-driver", "--", "touch", "/tmp/go"]).catch(() => {});
    },
    reason: "SidecarFailed",
    message: /its sidecar uploader exited with code 3/,
    remedy: /kubectl logs app-driver/,
  },
};
