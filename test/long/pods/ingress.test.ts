// A real Spark UI under a path, through real Traefik, in Chromium.
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { THEIR_MANIFESTS } from "../../../dev/cluster/go.ts";
import { TRAEFIK } from "../../../dev/cluster/tools.ts";
import { openPage, screenshot, walkSparkUi } from "../../support/browser.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { eventually, kubectl, MADE_BY_A_TEST } from "../../support/kube.ts";
import { Namespace } from "../../support/namespace.ts";
import { grant, killOperators, startOperator } from "../../support/operator.ts";
import { startServers } from "../../support/server-pod.ts";
import { realSpark } from "../../support/specs.ts";

const [HOST, PORT] = ["spark.example.test", 8000];
const GATEWAY_CRDS = [
  "gatewayclasses",
  "gateways",
  "httproutes",
  "grpcroutes",
  "tlsroutes",
  "referencegrants",
  "backendtlspolicies",
].flatMap((plural) => [
  "-f",
  `${THEIR_MANIFESTS.directory}/gateway-api/crd/standard/gateway.networking.k8s.io_${plural}.yaml`,
]);
// As docs/how-to/spark-ui.md has it.
const MIDDLEWARES = { "spark-ui": { stripPrefixRegex: { regex: ["^/[^/]+/[^/]+"] } } };
const ANNOTATIONS = { "traefik.ingress.kubernetes.io/router.middlewares": "spark-ui@file" };

let files, traefik;
beforeAll(async () => {
  files = await serveJobFiles();
  await kubectl(["apply", "--server-side", ...GATEWAY_CRDS]);
  await kubectl(["wait", "--for=condition=Established", ...GATEWAY_CRDS]);
  const providers =
    "--providers.kubernetesingress --providers.kubernetesgateway --providers.file.filename=/conf/routing.yaml";
  traefik = await startServers({
    script: `/tools/env/bin/traefik --global.checknewversion=false --log.level=INFO --entrypoints.web.address=:${PORT} ${providers}`,
    readyLine: "Starting provider",
    files: () => ({ "routing.yaml": JSON.stringify({ http: { middlewares: MIDDLEWARES } }) }),
    tools: TRAEFIK.directory,
    prepare: (space) =>
      grant(space, "default", [{ apiGroups: ["*"], resources: ["*"], verbs: ["get", "list", "watch", "update"] }]),
  });
  const [apiVersion, metadata] = ["gateway.networking.k8s.io/v1", { name: "traefik", labels: MADE_BY_A_TEST }];
  const listeners = [{ name: "web", protocol: "HTTP", port: PORT, allowedRoutes: { namespaces: { from: "All" } } }];
  const items = [
    {
      apiVersion: "networking.k8s.io/v1",
      kind: "IngressClass",
      metadata,
      spec: { controller: "traefik.io/ingress-controller" },
    },
    { apiVersion, kind: "GatewayClass", metadata, spec: { controllerName: "traefik.io/gateway-controller" } },
    { apiVersion, kind: "Gateway", metadata, spec: { gatewayClassName: "traefik", listeners } },
  ];
  await kubectl(["-n", traefik.space.name, "create", "-f", "-"], { apiVersion: "v1", kind: "List", items });
});
afterEach(killOperators);
afterAll(async () => {
  files.close();
  await kubectl(["delete", "--ignore-not-found", ...GATEWAY_CRDS]);
});

test.for([
  ["an Ingress", () => ["--ingress-class-name=traefik", `--ingress-annotations=${JSON.stringify(ANNOTATIONS)}`]],
  ["an HTTPRoute", () => [`--gateway=${traefik.space.name}/traefik`]],
] as const)(
  "through %s, every page, link and redirect of the Spark UI stays under its path",
  async ([, flags], { onTestFinished }) => {
    const operator = await startOperator({
      flags: [`--ingress-url-format=${HOST}/{{$appNamespace}}/{{$appName}}`, ...flags()],
    });
    const space = await Namespace.create();
    onTestFinished(() => space.close());
    await space.submit(realSpark("4.3.0", { ...files.python("serve"), sparkConf: { "spark.ui.enabled": "true" } }));
    await space.logs("at the gate");
    const base = `http://${HOST}/${space.name}/app`;
    await space.shows({ driverInfo: { webUIIngressAddress: base } });

    const page = await openPage({}, [`--host-resolver-rules=MAP ${HOST} ${traefik.podIP}:${PORT}`]);
    await eventually(
      async () => expect((await page.goto(base))?.status(), await traefik.space.log("servers")).toBe(200),
      30_000,
    );
    await walkSparkUi(page, base, () => page.goto(base));
    // This page fills itself from the REST API, whose address its script works out.
    await page.getByRole("link", { name: "Executors" }).click();
    await page.locator("#active-executors-table").getByText("driver", { exact: true }).waitFor();
    await screenshot(page, "spark-ui");
    expect(operator.errors()).toEqual([]);
  },
);
