// The Spark UI's Service and routes, and the driver's disruption budget.
import { connect } from "node:net";
import { afterEach, beforeEach, expect, test } from "vitest";
import { THEIR_MANIFESTS } from "../../../dev/cluster/go.ts";
import { NODE_IP } from "../../../dev/node/layout.ts";
import { NGINX } from "../../../dev/cluster/tools.ts";
import { serveSparkUi } from "../../../src/dashboard/spark-ui.ts";
import { openPage, walkSparkUi } from "../../support/browser.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { client, eventually, kubectl, path } from "../../support/kube.ts";
import { bind, markExited, markServing, nthDriver } from "../../support/kubelet.ts";
import { closeNamespaces, Namespace } from "../../support/namespace.ts";
import { asInstalled, killOperators, startOperator } from "../../support/operator.ts";
import { killProcesses, scratchDirectory, startDriver, startProcess, writeFiles } from "../../support/spark-process.ts";
import { unscheduled } from "../../support/specs.ts";

const UNDER_A_PATH = "--ingress-url-format=spark.example.test/{{$appNamespace}}/{{$appName}}";

let space;
beforeEach(async () => void (space = await Namespace.create()));
afterEach(async () => {
  await Promise.all([killOperators(), killProcesses()]);
  await closeNamespaces();
});

async function run(changes = {}, name = "app") {
  await space.submit(unscheduled(changes), name);
  return markServing(await nthDriver(space, 1, name));
}

const namesOf = async (plural) =>
  (await space.list(plural, "firesteel.dev/exposes")).map(({ metadata }) => metadata.name);

test("the objects follow edits without a restart, and go when the job ends", async () => {
  await startOperator(await asInstalled(space));
  const driver = await run({
    driverPodDisruptionBudget: true,
    driverIngressOptions: [{ servicePort: 9000, servicePortName: "api", ingressURLFormat: "api.example.test" }],
  });
  const { spec } = await space.has("services", "app-ui-svc");
  await space.shows({
    driverInfo: { webUIServiceName: "app-ui-svc", webUIPort: 4040, webUIAddress: `${spec.clusterIP}:4040` },
  });
  await space.has("ingresses", "app-ing-9000");
  await space.has("poddisruptionbudgets", "app-driver", { status: { currentHealthy: 1, disruptionsAllowed: 0 } });
  const eviction = { apiVersion: "policy/v1", kind: "Eviction", metadata: { name: "app-driver" } };
  await expect(
    client.json({
      method: "POST",
      path: `${path("pods", space.name, "app-driver")}/eviction`,
      body: eviction,
      retries: 0,
    }),
  ).rejects.toThrow("disruption budget");

  await space.edit({ driverIngressOptions: null, sparkUIOptions: { servicePort: 80 } });
  await space.shows({ driverInfo: { webUIPort: 80 } });
  await eventually(async () =>
    expect([await namesOf("services"), await namesOf("ingresses")]).toEqual([["app-ui-svc"], []]),
  );
  await markExited(driver, 0);
  expect([(await space.reaches("COMPLETED")).driverInfo, space.drivers().length]).toEqual([
    { podName: "app-driver" },
    1,
  ]);
  await eventually(async () =>
    expect([await namesOf("services"), await namesOf("poddisruptionbudgets")]).toEqual([[], []]),
  );
});

test("a quota and someone else's namesake are warnings, and the state follows the driver", async () => {
  await startOperator(await asInstalled(space, [UNDER_A_PATH]));
  await space.create("resourcequotas", {
    metadata: { name: "none" },
    spec: { hard: { "count/ingresses.networking.k8s.io": "0" } },
  });
  await space.has("resourcequotas", "none", { status: { hard: expect.anything() } });
  const theirs = await space.create("services", {
    metadata: { name: "app-ui-svc", labels: { "firesteel.dev/exposes": "app" } },
    spec: { ports: [{ port: 1 }] },
  });
  const driver = await run();
  await eventually(async () => {
    const warnings = (await space.events())
      .filter(({ reason }) => reason === "ExposureFailed")
      .map(({ message }) => message);
    expect(warnings).toEqual([
      expect.stringContaining("belongs to someone else"),
      expect.stringContaining("exceeded quota"),
    ]);
  });
  expect((await space.reaches("RUNNING")).driverInfo).toEqual({ podName: "app-driver" });
  await markExited(driver, 0);
  await space.reaches("COMPLETED");
  expect(await space.get("services", "app-ui-svc")).toEqual(theirs);
});

test("another class gets eight Ingresses with nothing of nginx, and a deleted one returns", async () => {
  await startOperator(await asInstalled(space, [UNDER_A_PATH, "--ingress-class-name=traefik"]));
  await Promise.all(Array.from({ length: 8 }, (_, index) => run({}, `app-${index}`)));
  await eventually(async () => expect(await namesOf("ingresses")).toHaveLength(8));
  expect(JSON.stringify(await space.list("ingresses"))).not.toMatch(/nginx|\(\.\*\)|ImplementationSpecific/);
  await space.delete("ingresses", "app-3-ui-ingress");
  await space.has("ingresses", "app-3-ui-ingress", { spec: { ingressClassName: "traefik" } });
});

test("a Gateway gets an HTTPRoute that the Gateway API's own CRD accepts", async () => {
  const crd = ["-f", `${THEIR_MANIFESTS.directory}/gateway-api/crd/standard/gateway.networking.k8s.io_httproutes.yaml`];
  await kubectl(["apply", "--server-side", ...crd]);
  await kubectl(["wait", "--for=condition=Established", ...crd]);
  await startOperator(
    await asInstalled(space, [UNDER_A_PATH, "--gateway=infra/public:https"], {
      controller: { uiIngress: { gateway: "x" } },
    }),
  );
  await run();
  await space.shows({ driverInfo: { webUIIngressAddress: `http://spark.example.test/${space.name}/app` } });
  const rule = {
    matches: [{ path: { value: `/${space.name}/app` } }],
    filters: [{ urlRewrite: { path: { replacePrefixMatch: "/" } } }],
    backendRefs: [{ name: "app-ui-svc", port: 4040 }],
  };
  await space.has("httproutes", "app-ui-ingress", {
    spec: {
      parentRefs: [{ namespace: "infra", name: "public", sectionName: "https" }],
      hostnames: ["spark.example.test"],
      rules: [rule],
    },
  });
});

/** Real nginx, set up from the Ingress as its controller would. */
function startNginx({ metadata, spec }, upstream) {
  const [{ host, http }] = spec.rules;
  const pattern = `"^${http.paths[0].path}"`;
  const location = `location ~ ${pattern} { rewrite ${pattern} ${metadata.annotations["nginx.ingress.kubernetes.io/rewrite-target"]} break; proxy_set_header Host $host; proxy_pass http://${upstream}; }`;
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    .map((kind) => `${kind}_temp_path ${kind};`)
    .join(" ");
  const conf = `daemon off; master_process off; user root; pid pid; events {} http { access_log off; ${temporary} server { listen 127.0.0.1:80; server_name ${host}; ${location} } }`;
  const directory = writeFiles(scratchDirectory(), { conf });
  startProcess("4.3.0", [`${NGINX.directory}/usr/sbin/nginx`, "-p", directory, "-c", "conf", "-e", "stderr"]);
  return eventually(() => fetch("http://127.0.0.1/"));
}

test.for(["4.3.0", "3.5.10"])(
  "the UI of Spark %s loads through its Service, through nginx under a path, and through the dashboard's port",
  async (sparkVersion, { onTestFinished }) => {
    const files = await serveJobFiles();
    onTestFinished(files.close);
    await startOperator(await asInstalled(space, [UNDER_A_PATH]));
    const pod = await run({
      ...files.python("serve"),
      sparkVersion,
      mainClass: undefined,
      master: "local",
      sparkConf: { "spark.ui.port": "4050" },
    });
    await (await startDriver(space, pod)).prints("at the gate");

    await startNginx(await space.has("ingresses", "app-ui-ingress"), `${NODE_IP}:4050`);
    const base = (await space.shows({ driverInfo: { webUIIngressName: "app-ui-ingress" } })).driverInfo
      .webUIIngressAddress;
    const page = await openPage({}, ["--host-resolver-rules=MAP spark.example.test 127.0.0.1"]);
    await walkSparkUi(page, base, () => page.goto(base));

    const { url, server } = await serveSparkUi(async () => connect(4050, NODE_IP), `/${space.name}/app`);
    onTestFinished(() => server.close().closeAllConnections());
    const { origin } = new URL(url);
    const tab = await page.context().newPage();
    expect((await tab.goto(`${origin}/jobs/`))?.status()).toBe(403);
    await tab.goto(url);
    await tab.waitForURL("**/jobs/");
    await walkSparkUi(tab, `${origin}/${space.name}/app`, () => tab.reload());
    // The browser has the cookie now, and another page must not get to use it.
    const answered = page.waitForResponse(`${origin}/jobs/`);
    await page.evaluate((target) => void (location.href = target), `${origin}/jobs/`);
    expect((await answered).status()).toBe(403);

    // The API server finds the pod and the port as kube-proxy would: by the Service's endpoints.
    await bind(pod);
    const throughService = `${path("services", space.name)}/app-ui-svc:4050/proxy/api/v1/applications`;
    await eventually(async () => expect(await client.get(throughService)).toMatchObject([{ name: "app" }]));
  },
);
