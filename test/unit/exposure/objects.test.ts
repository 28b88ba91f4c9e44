import { expect, test } from "vitest";
import { exposedName } from "../../../src/exposure/decide/objects.ts";
import { DEFAULT_PLATFORM } from "../../../src/spark/model/platform.ts";
import { exposedBy, submit } from "../../support/submit.ts";

const UNDER_A_PATH = { ...DEFAULT_PLATFORM, ingressUrlFormat: "spark.example.test/{{ $appNamespace }}/{{$appName}}" };

test.for([
  ["app", "ui-svc", "app-ui-svc"],
  ["a".repeat(60), "ui-svc", `${"a".repeat(47)}-9df9eea7-ui-svc`],
  ["a".repeat(60), "ui-ingress", `${"a".repeat(43)}-461c30ab-ui-ingress`],
  ["2027.report", "ui-svc", expect.stringMatching(/^x2027-report-\w{8}-ui-svc$/)],
])("names the object of %s", ([name, suffix, expected]) => expect(exposedName(name, suffix)).toEqual(expected));

test.for([
  ["SUBMITTED", ["app-driver"]],
  ["RUNNING", ["app-ui-svc", "app-driver-9000", "app-ing-9000", "app-driver"]],
  ["SUCCEEDING", []],
  ["SUSPENDED", []],
])("while %s there is %j", ([state, names]) => {
  const spec = {
    driverPodDisruptionBudget: true,
    driverIngressOptions: [{ servicePort: 9000, servicePortName: "api", ingressURLFormat: "api.test" }],
  };
  expect(exposedBy(spec, {}, state as string).map(({ metadata }) => metadata.name)).toEqual(names);
});

test.for([undefined, "nginx-internal"])("the Ingress class %s takes the path off", (ingressClassName) => {
  const [, { metadata, spec }] = exposedBy({}, { ...UNDER_A_PATH, ingressClassName });
  expect([
    metadata.annotations["nginx.ingress.kubernetes.io/rewrite-target"],
    spec.rules[0].host,
    spec.rules[0].http.paths[0].path,
  ]).toEqual(["/$2", "spark.example.test", "/jobs/app(/|$)(.*)"]);
});

test("an application's own annotations and TLS replace the operator's, and its labels do not replace ours", () => {
  const platform = {
    ...UNDER_A_PATH,
    ingressClassName: "traefik",
    ingressAnnotations: { theirs: "1" },
    ingressTls: [{ secretName: "theirs" }],
  };
  const sparkUIOptions = {
    ingressAnnotations: { own: "{{$appName}}" },
    ingressTLS: [{ secretName: "own" }],
    serviceLabels: { "firesteel.dev/exposes": "other" },
  };
  const [service, ingress] = exposedBy({ sparkUIOptions }, platform);
  expect([ingress.metadata.annotations, ingress.spec.tls]).toEqual([
    { own: "app", "firesteel.dev/url": "http://spark.example.test/jobs/app" },
    [{ secretName: "own" }],
  ]);
  expect(service.metadata.labels["firesteel.dev/exposes"]).toBe("app");
});

test.for([
  [{}, UNDER_A_PATH, ["/jobs/app", "/"]],
  [
    {},
    { ...UNDER_A_PATH, ingressUrlFormat: "https://ui.test/{{$appId}}/" },
    ["/spark-11111111222233334444555555555555", "/"],
  ],
  [{}, { ...UNDER_A_PATH, ingressUrlFormat: "{{$appName}}.ui.test" }, [undefined, undefined]],
  [
    { "spark.ui.proxyBase": "/own", "spark.ui.proxyRedirectUri": "https://own.test" },
    UNDER_A_PATH,
    ["/own", "https://own.test"],
  ],
])("Spark is told its path, unless the user has told it: %j", ([sparkConf, platform, expected]) => {
  const { conf } = submit({ sparkConf }, { platform });
  expect([conf["spark.ui.proxyBase"], conf["spark.ui.proxyRedirectUri"]]).toEqual(expected);
});

test("refuses a format that is no address", () => {
  expect(() =>
    submit({ driverIngressOptions: [{ servicePort: 1, servicePortName: "a", ingressURLFormat: "a/{{$name}}" }] }),
  ).toThrow("spec.driverIngressOptions[0].ingressURLFormat");
});
