// What goes wrong around a driver: provoked on the node. test/corpus has the cases that end with their diagnosis.
import { describe, expect, test } from "vitest";
import { client, eventually, MADE_BY_A_TEST, path } from "../../support/kube.ts";
import { addExecutor, markRunning, nthDriver, setStatus } from "../../support/kubelet.ts";
import { diagnosed, Namespace, useOperator } from "../../support/namespace.ts";
import { scripted, unscheduled, WAIT } from "../../support/specs.ts";
import { skipWithoutKubelet } from "../../support/target.ts";

useOperator();

const mounted = (source) => ({
  volumes: [{ name: "v", ...source }],
  driver: { volumeMounts: [{ name: "v", mountPath: "/v" }] },
});

const OBSTACLES = [
  {
    title: "a Secret behind a variable",
    spec: { driver: { envSecretKeyRefs: { WORD: { name: "absent", key: "word" } } } },
    reason: "MissingSecret",
    cure: (space) => space.create("secrets", { metadata: { name: "absent" }, stringData: { word: "here" } }),
  },
  {
    title: "a Secret behind a property",
    spec: { sparkConfFrom: [{ name: "spark.test.word", secretKeyRef: { name: "absent", key: "word" } }] },
    reason: "MissingSecret",
    cure: (space) => space.create("secrets", { metadata: { name: "absent" }, stringData: { word: "here" } }),
  },
  {
    title: "a mounted ConfigMap",
    spec: mounted({ configMap: { name: "absent" } }),
    reason: "MissingConfigMap",
    cure: (space) => space.create("configmaps", { metadata: { name: "absent" } }),
  },
  {
    title: "the ConfigMap of its properties file",
    spec: { propertiesFile: { configMap: "absent", key: "job.conf" } },
    reason: "MissingConfigMap",
    cure: (space) => space.create("configmaps", { metadata: { name: "absent" }, data: { "job.conf": "" } }),
  },
  {
    title: "a claim",
    spec: mounted({ persistentVolumeClaim: { claimName: "absent" } }),
    reason: "MissingClaim",
    cure: async (space) => {
      const [accessModes, storage] = [["ReadWriteOnce"], "1Mi"];
      const claimRef = { namespace: space.name, name: "absent" };
      const spec = { accessModes, capacity: { storage }, hostPath: { path: "/run/tmp" }, claimRef };
      await client.create(path("persistentvolumes"), { metadata: { name: space.name, labels: MADE_BY_A_TEST }, spec });
      const claim = { accessModes, storageClassName: "", volumeName: space.name, resources: { requests: { storage } } };
      await space.create("persistentvolumeclaims", { metadata: { name: "absent" }, spec: claim });
    },
  },
  {
    title: "its service account",
    spec: { driver: { serviceAccount: "absent" } },
    reason: "MissingServiceAccount",
    cure: (space) => space.create("serviceaccounts", { metadata: { name: "absent" } }),
  },
  {
    title: "room in a quota",
    prepare: async (space) => {
      await space.create("resourcequotas", { metadata: { name: "absent-room" }, spec: { hard: { pods: "0" } } });
      await eventually(async () =>
        expect((await space.get("resourcequotas", "absent-room")).status.used).toBeDefined(),
      );
    },
    reason: "QuotaExceeded",
    cure: (space) => space.delete("resourcequotas", "absent-room"),
  },
];

describe.concurrent("while waiting", () => {
  test.for(OBSTACLES)("names $title, and starts when it appears", async ({ prepare, spec, reason, cure }) => {
    const space = await Namespace.create();
    await prepare?.(space);
    await space.submit(scripted("exit 0", spec));
    await space.shows({ applicationState: { state: "SUBMITTED" }, ...diagnosed(reason, "absent") });
    await cure(space);
    expect((await space.reaches("COMPLETED")).diagnosis).toBeUndefined();
    expect(space.drivers()).toHaveLength(1);
  });

  test("shows a pull error; at the start deadline the pod goes and the policy applies", async () => {
    const space = await Namespace.create();
    const restartPolicy = { type: "OnFailure", onFailureRetries: 1, onFailureRetryInterval: 1 };
    await space.submit(scripted("exit 0", { image: "firesteel.test/absent:1", restartPolicy }));
    await space.shows(diagnosed("ImagePullFailed", "firesteel.test/absent:1"));
    await space.edit({ startDeadlineSeconds: 2 });

    const { attempts } = await space.reaches("FAILED");
    expect(attempts.map(({ diagnosis }) => diagnosis.reason)).toEqual([
      "StartDeadlineExceeded",
      "StartDeadlineExceeded",
    ]);
    expect(attempts[0].diagnosis.message).toContain("firesteel.test/absent:1");
    await eventually(async () => expect(await space.list("pods")).toEqual([]));
  });

  test("reports a stranger's pod of the driver's name, and neither adopts nor deletes it", async () => {
    const space = await Namespace.create();
    const labels = {
      "sparkoperator.k8s.io/app-name": "app",
      "sparkoperator.k8s.io/launched-by-spark-operator": "true",
      "spark-role": "driver",
    };
    const spec = { schedulerName: "nobody", containers: [{ name: "main", image: "none" }] };
    const stranger = await space.create("pods", { metadata: { name: "app-driver", labels }, spec });
    await space.submit(scripted("exit 0"));
    await space.shows(diagnosed("PodNameTaken", "app-driver"));
    await space.annotate({ "firesteel.dev/kill": "1" });
    await space.reaches("FAILED");
    await space.delete("sparkapplications", "app");
    await eventually(async () => expect(await space.leftovers()).toEqual([]));
    expect(await space.get("pods", "app-driver")).toEqual(stranger);
  });

  test("says why an executor does not start", async () => {
    const space = await Namespace.create();
    await space.submit(unscheduled());
    const driver = await markRunning(await nthDriver(space, 1));
    const waiting = { reason: "ErrImagePull", message: "no such image" };
    await setStatus(await addExecutor(space, driver, 1), "Pending", { waiting });
    await space.shows({ applicationState: { state: "RUNNING" }, ...diagnosed("ImagePullFailed", "Executor pod") });
  });
});

const PROBED = {
  name: "spark-kubernetes-driver",
  livenessProbe: { exec: { command: ["false"] }, initialDelaySeconds: 2, failureThreshold: 1 },
};

describe.concurrent("after a failure", () => {
  test.for([
    [
      "a real eviction of a program that then exits 0",
      scripted(
        `trap 'exit 0' TERM; head -c 3000000 /dev/zero > /v/fill; ${WAIT} & wait`,
        mounted({ emptyDir: { sizeLimit: "1Mi" } }),
      ),
      "Evicted",
      "exceeds the limit",
    ],
    [
      "a failed probe, after which the program exits 0",
      scripted(`trap 'exit 0' TERM; ${WAIT} & wait`, { driver: { template: { spec: { containers: [PROBED] } } } }),
      "Evicted",
      "stopped by its kubelet before its program had finished",
    ],
    [
      "a driver that passes its memory limit",
      scripted("x=$(yes | head -c 300M); sleep 3600"),
      "DriverOOMKilled",
      "the kernel killed it",
    ],
    [
      "a program's last words",
      scripted("echo out of paper; exit 9"),
      "ProgramFailed",
      "code 9; its last output: out of paper",
    ],
    [
      "a pod that the API server refuses",
      scripted("", { driver: { priorityClassName: "absent" } }),
      "SubmissionRefused",
      "absent",
    ],
  ])("explains %s", async ([title, spec, reason, text], { skip }) => {
    skipWithoutKubelet(title, skip);
    const space = await Namespace.create();
    await space.submit(spec);
    expect(await space.reaches("FAILED")).toMatchObject(diagnosed(reason, text));
    expect(await space.list("services")).toEqual([]);
  });

  test("a refused submission is retried by its own count", async () => {
    const space = await Namespace.create();
    const restartPolicy = { type: "OnFailure", onSubmissionFailureRetries: 1, onSubmissionFailureRetryInterval: 1 };
    await space.submit(scripted("", { restartPolicy, driver: { priorityClassName: "absent" } }));
    const { submissionAttempts, executionAttempts } = await space.reaches("FAILED");
    expect([submissionAttempts, executionAttempts]).toEqual([2, undefined]);
    expect(space.states()).toContain("SUBMISSION_FAILED");
  });
});
