// Failures that come from the user under which a pod runs.
import { expect, test } from "vitest";
import { explainMissingExecutors } from "../../../src/diagnosis/refused-executors.ts";
import { explainWait } from "../../../src/diagnosis/waiting.ts";
import { explainLog, NO_SECRETS } from "./explain.ts";

test.for([
  ["/opt/spark/work-dir/data.txt", "supplementalGroups: [185]"],
  ["/mnt/out/data.txt", "podSecurityContext.fsGroup"],
])("a driver that may not write %s is told: %s", ([file, remedy]) => {
  const log = `Exception in thread "main" java.nio.file.AccessDeniedException: ${file}`;
  expect(explainLog(log, "It exited", NO_SECRETS)?.remedy).toContain(remedy);
});

test("executors that OpenShift refuses get its remedy", () => {
  const answer = 'pods "a-exec-1" is forbidden: unable to validate against any security context constraint';
  const log = `Failure executing: POST at: https://api/namespaces/a/pods. Message: ${answer}. Received status`;
  expect(explainMissingExecutors(log, { placeholders: {}, secrets: NO_SECRETS })?.remedy).toContain(
    "take runAsUser and fsGroup out",
  );
});

test("a pod to which nobody has given a user is told to name one", () => {
  const message = "container has runAsNonRoot and image has non-numeric user (spark), cannot verify user is non-root";
  const containerStatuses = [{ name: "main", state: { waiting: { reason: "CreateContainerConfigError", message } } }];
  const pod: any = { metadata: { name: "app-driver" }, spec: {}, status: { containerStatuses } };
  expect(explainWait(pod, [], 0)?.remedy).toContain("podSecurityContext.runAsUser");
});
