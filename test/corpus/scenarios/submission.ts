// What keeps the operator from creating a driver, or from removing the last one.
import { addPolicy, addWebhook, imitateOpenShift } from "../../support/admission.ts";
import { RESTRICTED } from "../../support/namespace.ts";
import { tokenFor } from "../../support/operator.ts";
import { WAIT } from "../../support/specs.ts";
import { setQuota } from "../parts.ts";

const REFUSED = { script: "", reason: "SubmissionRefused" };
const HELD_UP = { script: "", goesOn: true };
const NO_SIZE = { sparkConf: { "spark.executor.memory": "4 gigs" } };

function underQuota(hard, driver = {}) {
  return { ...HELD_UP, spec: ({ space }) => setQuota(space, hard).then(() => ({ driver })), reason: "QuotaExceeded" };
}

function onceRunning(act) {
  return { script: WAIT, goesOn: true, afterwards: (space) => space.reaches("RUNNING").then(() => act(space)) };
}

export default {
  "size-in-words": {
    script: "",
    spec: NO_SIZE,
    reason: "InvalidSpec",
    message: /spec\.sparkConf\["spark\.executor\.memory"\]: .*4 gigs/,
    remedy: /Correct the field/,
  },
  "size-in-words-in-an-edit": {
    ...onceRunning((space) => space.edit(NO_SIZE)),
    reason: "EditRefused",
    message: /spec\.sparkConf\["spark\.executor\.memory"\]: .*4 gigs/,
    remedy: /undo the edit/,
  },
  "unknown-priority-class": {
    ...REFUSED,
    spec: { driver: { priorityClassName: "urgent" } },
    message: /no PriorityClass with name urgent/,
    remedy: /spec\.driver\.priorityClassName/,
  },
  "pod-security-refuses-the-driver": {
    ...REFUSED,
    labels: RESTRICTED,
    message: /violates PodSecurity.*runAsNonRoot/,
    remedy: /spec\.driver\.securityContext/,
  },
  "policy-refuses-the-driver": {
    ...REFUSED,
    alone: true,
    spec: ({ space }) =>
      addPolicy(space, ["CREATE"], "pods", "'team' in object.metadata.labels", "label team is required"),
    message: /denied request: label team is required/,
    remedy: /Change what the API server names/,
  },
  "openshift-refuses-the-user": {
    ...REFUSED,
    alone: true,
    async spec({ space }) {
      await imitateOpenShift(space, 1_000_680_000);
      return { driver: { podSecurityContext: { runAsUser: 185 } } };
    },
    message: /unable to validate against any security context constraint/,
    remedy: /take runAsUser and fsGroup out/,
  },
  "quota-of-pods": {
    ...underQuota({ pods: "0" }),
    message: /exceeded quota: team, requested: pods=1/,
    remedy: /Raise the quota/,
  },
  "quota-of-memory": {
    ...underQuota({ "requests.memory": "24Mi" }),
    message: /exceeded quota: team, requested: requests\.memory=32Mi/,
    remedy: /spec\.driver\.memory.* 24Mi/,
  },
  "quota-of-cpu": {
    ...underQuota({ cpu: "2" }, { coreRequest: "3" }),
    message: /exceeded quota: team, requested: cpu=3/,
    remedy: /spec\.driver\.coreRequest.* 2\b/,
  },
  "quota-of-cpu-limits": {
    ...underQuota({ "limits.cpu": "1500m" }, { coreLimit: "2" }),
    message: /exceeded quota: team, requested: limits\.cpu=2/,
    remedy: /spec\.driver\.coreLimit.* 1500m/,
  },
  "quota-demands-a-limit-of-the-driver": {
    ...underQuota({ "limits.cpu": "4" }),
    goesOn: false,
    message: /failed quota: team: must specify limits\.cpu/,
    remedy: /spec\.driver\.coreLimit/,
  },
  "missing-service-account": {
    ...HELD_UP,
    spec: { driver: { serviceAccount: "etl" } },
    reason: "MissingServiceAccount",
    message: /serviceaccount "etl" not found/,
    remedy: /spec\.driver\.serviceAccount\./,
  },
  "missing-properties-file": {
    ...HELD_UP,
    spec: { propertiesFile: { configMap: "settings", key: "job.conf" } },
    reason: "MissingConfigMap",
    message: /ConfigMap settings, which spec\.propertiesFile\S* names/,
    remedy: /Create what the message names/,
  },
  "scheduler-not-installed": {
    ...HELD_UP,
    spec: { batchScheduler: "volcano" },
    reason: "SchedulerMissing",
    message: /volcano needs PodGroups of scheduling\.volcano\.sh/,
    remedy: /spec\.batchScheduler/,
  },
  "pod-name-taken": {
    ...HELD_UP,
    async spec({ space }) {
      const spec = { schedulerName: "nobody", containers: [{ name: "main", image: "none" }] };
      await space.create("pods", { metadata: { name: "app-driver" }, spec });
    },
    reason: "PodNameTaken",
    message: /app-driver exists already, and belongs to someone else/,
    remedy: /spec\.driver\.podName/,
  },
  "webhook-down": {
    ...HELD_UP,
    alone: true,
    spec: ({ space }) => addWebhook(space, ["CREATE"], "pods", () => "down"),
    reason: "ApiUnavailable",
    message: /failed calling webhook "webhook\.firesteel\.test"/,
    remedy: /admission webhooks/,
  },
  "operator-may-not-create-services": {
    ...HELD_UP,
    async spec({ space, tap }) {
      const narrow = (rule) => ({
        ...rule,
        resources: rule.resources.map((name) => name.replace(/^services$/, "none")),
      });
      tap.useToken(space, await tokenFor(space, "narrow", {}, (rules) => rules.map(narrow)));
    },
    reason: "OperatorForbidden",
    message: /cannot create resource "services"/,
    remedy: /operator's service account/,
  },
  "finalizer-holds-the-last-driver": {
    ...onceRunning(async (space) => {
      const { finalizers } = (await space.get("pods", "app-driver")).metadata;
      await space.patch("pods", "app-driver", { metadata: { finalizers: [...finalizers, "example.test/hold"] } });
      await space.annotate({ "firesteel.dev/rerun": "1" });
    }),
    reason: "AwaitingCleanup",
    message: /app-driver of the last attempt is held by the finalizer example\.test\/hold/,
    remedy: /metadata\.finalizers/,
  },
  "policy-keeps-the-last-driver": {
    ...onceRunning(async (space) => {
      await addPolicy(space, ["DELETE"], "pods", "false", "kept for audit");
      await space.edit({ suspend: true });
    }),
    alone: true,
    reason: "CleanupRefused",
    message: /app-driver.*kept for audit/,
    remedy: /Let the operator patch and delete/,
  },
};
