// What the other tests rely on from a node. With --context, a real kubelet must give the same answers.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { SCRIPTED_IMAGE } from "../../dev/cluster/images.ts";
import { eventually, kubectl } from "../support/kube.ts";
import { Namespace } from "../support/namespace.ts";
import { HAS_KUBELET, HOST_IP, KUBECONFIG } from "../support/target.ts";

const WAIT = "trap 'exit 143' TERM; echo ready; sleep 3600 & wait";
const running = (script, more = {}) => ({
  name: "main",
  image: SCRIPTED_IMAGE.name,
  command: ["bash", "-c", script],
  ...more,
});
const stateOf = (state) => ({ status: { containerStatuses: [{ state }] } });

async function start(container, more = {}, given?) {
  const space = given ?? (await Namespace.create());
  const { metadata } = await space.create("pods", {
    metadata: { generateName: "pod-", labels: { colour: "red" } },
    spec: { restartPolicy: "Never", containers: [container], ...more },
  });
  const { name } = metadata;
  const has = (expected) => space.has("pods", name, expected);
  const ended = async (phase = "Succeeded") => (await has({ status: { phase } })).status;
  const events = async () => (await space.events(name)).map(({ reason, message }) => `${reason}: ${message}`);
  return {
    space,
    name,
    has,
    ended,
    ready: () => space.logs("ready", name).then(() => has(stateOf({ running: {} }))),
    output: () => ended().then(() => space.log(name, "main")),
    tells: (event) => eventually(async () => expect(await events()).toContain(event)),
    kubectl: (verb, args, input?) => kubectl(["-n", space.name, verb, name, ...args], input),
  };
}

describe.concurrent("a pod", () => {
  test("sees and signals only its own processes, even as root", async () => {
    const asRoot = { securityContext: { runAsUser: 0 } };
    const neighbour = await start(running(WAIT), asRoot);
    await neighbour.ready();
    // It first proves that it is alone, so that a broken node fails here before any signal is sent.
    const alone = `all=(/proc/[0-9]*); [ "\${all[*]}" = /proc/1 ] || exit 9`;
    const pod = await start(
      running(`${alone}; kill -9 -1; kill -9 0; mount -t tmpfs none /tmp || echo refused`),
      asRoot,
    );
    expect(await pod.output()).toContain("refused");
    expect(await neighbour.kubectl("exec", ["--", "pgrep", "-c", "sleep"])).toBe("1\n");
  });

  test.for([185, 54_321, 1_000_680_000])("runs as user %i, with its groups", async (user) => {
    const securityContext = { runAsUser: user, runAsGroup: 7, fsGroup: user + 1 };
    const container = running("touch /v/file; id -u; id -G; stat -c %u:%g /v/file; grep CapEff /proc/1/status", {
      volumeMounts: [{ name: "v", mountPath: "/v" }],
    });
    const pod = await start(container, { securityContext, volumes: [{ name: "v", emptyDir: {} }] });
    expect(await pod.output()).toBe(`${user}\n7 ${user + 1}\n${user}:${user + 1}\nCapEff:\t0000000000000000\n`);
  });

  test("has an address of its own, and finds the API server by its Service's name", async () => {
    const env = [{ name: "IP", valueFrom: { fieldRef: { fieldPath: "status.podIP" } } }];
    const script = 'until (: < /dev/tcp/kubernetes.default/443) 2>&-; do sleep 1; done; echo "$IP $(hostname -i)"';
    const pods = await Promise.all([1, 2].map(() => start(running(script, { env }))));
    const addresses = await Promise.all(pods.map(async (pod) => (await pod.ended()).podIP));
    expect(new Set([...addresses, HOST_IP]).size).toBe(3);
    expect(await pods[0].output()).toBe(`${addresses[0]} ${addresses[0]}\n`);
  });

  test.skipIf(HAS_KUBELET)("has no route out of the local cluster", async () => {
    const routes = await (await start(running("cut -f 2 /proc/net/route"))).output();
    expect(routes.trim().split("\n").slice(1).sort()).toEqual(["0000600A", "0000F40A", "0100F40A"]);
  });

  test("gets variables and files, which it cannot change", async () => {
    const space = await Namespace.create();
    await space.create("configmaps", { metadata: { name: "settings" }, data: { a: "one", b: "two" } });
    await space.create("secrets", { metadata: { name: "login" }, stringData: { word: "it's $(A)" } });
    const script = `echo "$WORD|$BOTH|$my_b|$(< /c/a)|$(< /s/below/w)|$(< /one)|$(< /p/colour)"
      for path in /c/a /tmp/new; do touch $path 2>&- || echo read-only; done > /dev/stdout`;
    const colour = { path: "colour", fieldRef: { fieldPath: "metadata.labels['colour']" } };
    const container = running(script, {
      envFrom: [{ prefix: "my_", configMapRef: { name: "settings" } }],
      env: [
        { name: "WORD", valueFrom: { secretKeyRef: { name: "login", key: "word" } } },
        { name: "BOTH", value: "$(my_a) $$(my_a) $(unknown)" },
      ],
      volumeMounts: [
        ...["c", "s", "p"].map((name) => ({ name, mountPath: `/${name}` })),
        { name: "c", mountPath: "/one", subPath: "b" },
      ],
      securityContext: { readOnlyRootFilesystem: true },
    });
    const volumes = [
      { name: "c", configMap: { name: "settings" } },
      { name: "s", secret: { secretName: "login", items: [{ key: "word", path: "below/w" }] } },
      { name: "p", projected: { sources: [{ downwardAPI: { items: [colour] } }] } },
    ];
    expect(await (await start(container, { volumes }, space)).output()).toBe(
      "it's $(A)|one $(my_a) $(unknown)|two|one|it's $(A)|two|red\nread-only\nread-only\n",
    );
  });

  test("leaves its files on a claim of the default class for the next", async () => {
    const space = await Namespace.create();
    const spec = { accessModes: ["ReadWriteOnce"], resources: { requests: { storage: "1Mi" } } };
    await space.create("persistentvolumeclaims", { metadata: { name: "kept" }, spec });
    const container = running("echo again >> /v/file; cat /v/file", { volumeMounts: [{ name: "v", mountPath: "/v" }] });
    const volumes = [{ name: "v", persistentVolumeClaim: { claimName: "kept" } }];
    for (const expected of ["again\n", "again\nagain\n"])
      expect(await (await start(container, { volumes }, space)).output()).toBe(expected);
  });

  test("runs init containers first, and stops a sidecar last", async () => {
    const volumeMounts = [{ name: "v", mountPath: "/v" }];
    const startupProbe = { exec: { command: ["grep", "sidecar", "/v/order"] }, periodSeconds: 1, failureThreshold: 30 };
    const sidecar = "trap 'cat /v/order; exit 0' TERM; echo sidecar >> /v/order; sleep 3600 & wait";
    const initContainers = [
      running("echo init >> /v/order", { name: "init", volumeMounts }),
      running(sidecar, { name: "sidecar", restartPolicy: "Always", volumeMounts, startupProbe }),
    ];
    const volumes = [{ name: "v", emptyDir: {} }];
    const pod = await start(running("echo main >> /v/order", { volumeMounts }), { initContainers, volumes });
    await pod.ended();
    expect(await pod.space.log(pod.name, "sidecar")).toBe("init\nsidecar\nmain\n");
  });

  test("is ready by one probe, and restarted by another", async () => {
    const probe = (test) => ({ exec: { command: ["sh", "-c", test] }, periodSeconds: 1, failureThreshold: 1 });
    const probes = { readinessProbe: probe("test -e /tmp/ready"), livenessProbe: probe("test ! -e /tmp/dead") };
    const pod = await start(running(WAIT, probes), { restartPolicy: "Always" });
    expect((await pod.ready()).status.containerStatuses[0].ready).toBe(false);
    await pod.kubectl("exec", ["--", "touch", "/tmp/ready"]);
    await pod.has({ status: { containerStatuses: [{ ready: true }] } });
    await pod.kubectl("exec", ["--", "touch", "/tmp/dead"]);
    const restarted = { restartCount: 1, state: { running: {} }, lastState: { terminated: { exitCode: 143 } } };
    await pod.has({ status: { containerStatuses: [restarted] } });
    expect(await pod.kubectl("logs", ["--previous"])).toBe("ready\n");
  });

  test("is killed after its grace period when its deadline has passed", async () => {
    const script = "trap 'echo asked > /dev/termination-log' TERM; echo ready; while :; do sleep 1 & wait; done";
    const pod = await start(running(script), { terminationGracePeriodSeconds: 2 });
    await pod.ready();
    await pod.space.patch("pods", pod.name, { spec: { activeDeadlineSeconds: 1 } });
    expect(await pod.ended("Failed")).toMatchObject({
      reason: "DeadlineExceeded",
      containerStatuses: [{ state: { terminated: { exitCode: 137, message: "asked\n" } } }],
    });
  });

  test.for([
    [
      "its memory limit",
      running("x=$(yes | head -c 300M); sleep 30; echo spared", {
        resources: { limits: { memory: "32Mi" } },
      }),
      { reason: "OOMKilled" },
    ],
    ["a missing program", running("", { command: ["/absent"] }), { reason: "StartError", exitCode: 128 }],
    [
      "its last words",
      running("echo out of paper; exit 3", { terminationMessagePolicy: "FallbackToLogsOnError" }),
      { exitCode: 3, message: "out of paper\n" },
    ],
  ] as const)("fails with %s", async ([, container, terminated]) => {
    expect({ status: await (await start(container)).ended("Failed") }).toMatchObject(stateOf({ terminated }));
  });

  test("stays within its memory limit while it starts programs, as Hadoop does for each local file", async () => {
    // Until its exec, a spawned child has its parent's memory. The file actions make that moment last.
    const script = `import os
held, actions = b"x" * (80 << 20), [(os.POSIX_SPAWN_OPEN, 9, "/dev/null", 0, 0)] * 3000
for _ in range(400): os.waitpid(os.posix_spawn("/bin/true", ["true"], {}, file_actions=actions), 0)`;
    const resources = { limits: { memory: "128Mi" } };
    const pod = await start({
      name: "main",
      image: "apache/spark:4.3.0",
      command: ["python3", "-c", script],
      resources,
    });
    expect(await pod.has(stateOf({ terminated: {} }))).toMatchObject(stateOf({ terminated: { reason: "Completed" } }));
  });

  test("waits for a missing image, Secret or ConfigMap", async () => {
    const image = await start(running("", { image: "firesteel.test/absent:1", imagePullPolicy: "Never" }));
    await image.has(stateOf({ waiting: { reason: "ErrImageNeverPull" } }));
    const secret = await start(running("", { envFrom: [{ secretRef: { name: "login" } }] }));
    await secret.has(
      stateOf({ waiting: { reason: "CreateContainerConfigError", message: 'secret "login" not found' } }),
    );
    const volumes = [{ name: "v", configMap: { name: "settings" } }];
    const pod = await start(running("", { volumeMounts: [{ name: "v", mountPath: "/v" }] }), { volumes });
    await pod.tells('FailedMount: MountVolume.SetUp failed for volume "v" : configmap "settings" not found');
    await pod.space.create("configmaps", { metadata: { name: "settings" } });
    await pod.ended();
  });

  test("serves kubectl's logs, exec and attach", async () => {
    const pod = await start(running("echo one; echo ready; wc -c", { stdin: true, stdinOnce: true }));
    await pod.ready();
    expect(await pod.kubectl("logs", ["--tail=1", "--timestamps"])).toMatch(/^\d{4}-\S+\.\d{9}Z ready\n$/);
    const much = "x".repeat(5_000_000);
    expect((await pod.kubectl("exec", ["-i", "--", "cat"], much)).length).toBe(much.length);
    await expect(pod.kubectl("exec", ["--", "sh", "-c", "exit 7"])).rejects.toThrow("exit code 7");
    const followed = pod.kubectl("logs", ["--follow"]);
    await pod.kubectl("attach", ["-i"], much);
    expect(await followed).toBe(`one\nready\n${much.length}\n`);
  });

  test("serves kubectl's port-forward, to a server on its loopback", async ({ onTestFinished }) => {
    const serve = `require("http").createServer((_, to) => to.end("hello")).listen(80, "127.0.0.1", () => console.log("ready"))`;
    const pod = await start({ name: "main", image: "node:24-slim", args: ["node", "-e", serve] });
    await pod.ready();
    const forwarder = spawn("kubectl", [
      `--kubeconfig=${KUBECONFIG}`,
      "-n",
      pod.space.name,
      "port-forward",
      pod.name,
      ":80",
    ]);
    onTestFinished(() => void forwarder.kill());
    const [, address] = /from (\S+)/.exec(String(await once(forwarder.stdout, "data")))!;
    const fetchOnce = async () => text((await fetch(`http://${address}`)).body as any);
    expect(await Promise.all([1, 2, 3].map(fetchOnce))).toEqual(["hello", "hello", "hello"]);
  });
});
