// A cluster that edits pods, or comes back from a backup.
import { addWebhook } from "../../support/admission.ts";
import { WAIT } from "../../support/specs.ts";

export default {
  "webhook-drops-a-label": {
    script: WAIT,
    alone: true,
    goesOn: true,
    async spec({ space }) {
      const patch = [{ op: "remove", path: "/metadata/labels/sparkoperator.k8s.io~1submission-id" }];
      await addWebhook(space, ["CREATE"], "pods", () => ({ patch }));
      return {};
    },
    reason: "PodAltered",
    message: /app-driver lost the label sparkoperator\.k8s\.io\/submission-id as it was created/,
    remedy: /keep their names, labels and owners/,
  },
  "restored-without-status": {
    script: WAIT,
    alone: true,
    goesOn: true,
    spec: ({ stopOperator }) => stopOperator().then(() => ({})),
    async afterwards(space, { restartOperator }) {
      await space.patch("sparkapplications", "app", { metadata: { labels: { "velero.io/restore-name": "monday" } } });
      await restartOperator([]);
    },
    reason: "Restored",
    message: /restored from a backup without its status/,
    remedy: /firesteel\.dev\/rerun/,
  },
};
