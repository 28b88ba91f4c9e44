// What kubeflow/spark-operator has left behind.
import { addForeignDriver } from "../../support/foreign-driver.ts";
import { WAIT } from "../../support/specs.ts";

const WHILE_STOPPED = { script: WAIT, alone: true, goesOn: true };

export default {
  "ignored-by-the-earlier-operator": {
    ...WHILE_STOPPED,
    spec: ({ stopOperator }) => stopOperator().then(() => ({})),
    afterwards: (_, { restartOperator }) => restartOperator([`--taken-over-at=${new Date().toISOString()}`]),
    wasIgnored: true,
    reason: "LeftAlone",
    message: /the earlier operator did not run it/,
    remedy: /firesteel\.dev\/rerun/,
  },
  "adopted-driver-needs-the-webhook": {
    ...WHILE_STOPPED,
    spec: ({ stopOperator }) => stopOperator().then(() => ({ executor: { env: [{ name: "REGION", value: "eu" }] } })),
    async afterwards(space, { restartOperator }) {
      await addForeignDriver(space, "app");
      await restartOperator([]);
    },
    reason: "ExecutorsLackSettings",
    message: /lacks spec\.executor\.env, which the webhook/,
    remedy: /firesteel\.dev\/rerun/,
  },
};
