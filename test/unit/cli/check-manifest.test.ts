// What is said of one manifest: of fields that are misplaced, misspelt, mistyped or pasted.
import { expect, test } from "vitest";
import { parse } from "yaml";
import { checkManifest } from "../../../src/cli/render/check-manifest.ts";
import { describeProblem, errorsOf, warningsIn } from "../../../src/input/problem.ts";
import { merge, MINIMAL } from "../../support/specs.ts";
import { submit } from "../../support/submit.ts";

const APP = {
  apiVersion: "sparkoperator.k8s.io/v1beta2",
  kind: "SparkApplication",
  metadata: { name: "app" },
  spec: MINIMAL,
};
const SCHEDULE = { ...APP, kind: "ScheduledSparkApplication", spec: { schedule: "@daily", template: MINIMAL } };
const CONNECT = {
  apiVersion: "sparkoperator.k8s.io/v1alpha1",
  kind: "SparkConnect",
  metadata: { name: "app" },
  spec: { sparkVersion: "4.3.0", image: "apache/spark:4.3.0", server: {}, executor: {} },
};

function said(changes, base: object = APP) {
  const surroundings = { namespace: "jobs", defaultProperties: [], findConfigMap: () => undefined };
  const checked = checkManifest(merge(base, parse(changes)), surroundings);
  const [errors, warnings] = [errorsOf(checked), warningsIn(checked)];
  return [
    ...errors.map((each) => `error: ${describeProblem(each)}`),
    ...warnings.map((each) => `warning: ${describeProblem(each)}`),
  ];
}

test.for([
  ["spec: {env: [{name: A, value: b}]}", "it belongs at spec.driver.env or spec.executor.env"],
  ["spec: {serviceAccount: a}", "it belongs at spec.driver.serviceAccount or spec.executor.serviceAccount"],
  ["spec: {instances: 2}", "it belongs at spec.executor.instances"],
  ["spec: {jars: [a]}", "it belongs at spec.deps.jars"],
  ["spec: {namespace: a}", "it belongs at metadata.namespace"],
  ["spec: {spark.sql.x: a}", "it belongs in spec.sparkConf"],
  ["spec: {driver: {volumes: []}}", "it belongs at spec.volumes"],
  ["spec: {driver: {dnsPolicy: None}}", "it belongs at spec.driver.template.spec.dnsPolicy"],
  ["spec: {driver: {resources: {limits: {cpu: 1}}}}", "use cores and memory"],
  ["spec: {driver: {memroy: 1g}}", "did you mean memory?"],
  ["spec: {driver: {serviceAccountName: a}}", "did you mean serviceAccount?"],
  ["spec: {sparkUIOptions: {ingressTLS: [{host: a}]}}", "did you mean hosts?"],
  ["spec: {main_class: a}", "did you mean mainClass?"],
  ["spec: {args: [a]}", "did you mean arguments?"],
  ["spec: {instanses: 2}", "did you mean spec.executor.instances?"],
  ["spec: {spec: {mode: client}}", "what it holds belongs directly in spec"],
  ["sparkConf: {spark.a: b}", "it belongs at spec.sparkConf"],
  ["metadata: {lables: {a: b}}", "did you mean labels?"],
])("refuses %s, and says where it belongs", ([changes, hint]) => {
  const [line, ...others] = said(changes);
  expect([line, others]).toEqual([expect.stringMatching(/^error: .*is not a field/), []]);
  expect(line).toContain(`(${hint})`);
});

test("guesses nothing for a name that is like no field", () => {
  expect(said("spec: {colour: red}")).toEqual([
    "error: spec.colour: is not a field; see the list with: kubectl explain sparkapp.spec",
  ]);
});

test("only warns of a place for anchors beside the spec, and takes what kubectl get prints", () => {
  expect(said("x-common: {a: b}")).toEqual([expect.stringMatching(/^warning: .*x-common.*kubectl apply refuses it/)]);
  expect(said("{status: {a: b}, metadata: {uid: u, generation: 1, managedFields: [{fieldsV1: {'f:a': {}}}]}}")).toEqual(
    [],
  );
});

test.for([
  ["driver: {template: {spec: {affinity: big}}}", 'driver.template.spec.affinity: "big" must be a map'],
  [
    "executor: {template: {spec: {hostPID: 'true'}}}",
    'executor.template.spec.hostPID: "true" must be true or false: take the quotes off',
  ],
  ["driver: {affinity: {nodeAffinity: []}}", "driver.affinity.nodeAffinity: a list must be a map"],
  [
    "driver: {tolerations: [{value: true}]}",
    "driver.tolerations[0].value: true must be a string: put the value in quotes",
  ],
  ["driver: {sidecars: [{name: a, command: ls}]}", 'driver.sidecars[0].command: "ls" must be a list'],
  [
    "driver: {sidecars: [{name: a, ports: [{containerPort: 1.5}]}]}",
    "driver.sidecars[0].ports[0].containerPort: 1.5 must be a whole number",
  ],
  [
    "executor: {initContainers: [{name: a, resources: {limits: {memory: 1GB}}}]}",
    'executor.initContainers[0].resources.limits.memory: "1GB" must be a Kubernetes quantity',
  ],
  [
    "driver: {podSecurityContext: {fsGroup: '185'}}",
    'driver.podSecurityContext.fsGroup: "185" must be a whole number: take',
  ],
  [
    "driver: {securityContext: {capabilities: {drop: ALL}}}",
    'driver.securityContext.capabilities.drop: "ALL" must be a list',
  ],
  ["driver: {env: [{name: A, valueFrom: {fieldRef: a}}]}", 'driver.env[0].valueFrom.fieldRef: "a" must be a map'],
  ["driver: {envFrom: [{secretRef: a}]}", "driver.envFrom[0].secretRef: the value must be a map"],
  [
    "driver: {lifecycle: {preStop: {httpGet: {port: true}}}}",
    "driver.lifecycle.preStop.httpGet.port: true must be a whole number or a string",
  ],
  ["driver: {dnsConfig: {options: [{value: 2}]}}", "driver.dnsConfig.options[0].value: 2 must be a string"],
  ["driver: {hostAliases: [{hostnames: a}]}", 'driver.hostAliases[0].hostnames: "a" must be a list'],
  [
    "{volumes: [{name: v, emptyDir: true}], driver: {volumeMounts: [{name: v, mountPath: /v}]}}",
    "volumes[0].emptyDir: true must be a map",
  ],
])("a submission refuses the wrong type in %s", ([changes, words]) => {
  expect(() => submit(parse(changes))).toThrow(`spec.${words}`);
});

test.for([
  [
    "driver: {template: {containers: [{name: a}]}}",
    /^spec.driver.template.containers: is not a field of PodTemplateSpec.*reaches no pod \(it belongs at spec.driver.template.spec.containers\)/,
  ],
  [
    "executor: {template: {spec: {nodeAffinity: {}}}}",
    /drops it \(it belongs at spec.executor.template.spec.affinity.nodeAffinity\)/,
  ],
  ["driver: {securityContext: {fsGroup: 1}}", /\(it belongs at spec.driver.podSecurityContext.fsGroup\)/],
  ["driver: {tolerations: [{efect: NoSchedule}]}", /^spec.driver.tolerations\[0\].efect: .*did you mean effect\?/],
  [
    "volumes: [{name: unmounted, emptyDir: true}]",
    /^spec.volumes\[0\].emptyDir: true must be a map; it reaches no pod$/,
  ],
] as const)("a submission warns of %s", ([changes, warning]) => {
  expect(submit(parse(changes)).warnings).toEqual([expect.stringMatching(warning)]);
});

test("a field that a newer Kubernetes may know reaches the pod", () => {
  const { pod, warnings } = submit({ driver: { template: { spec: { warpDrive: { on: true } } } } });
  expect([pod.spec.warpDrive, warnings.length]).toEqual([{ on: true }, 1]);
});

test("nulls, and numbers as quantities, pass as they do in the API server", () => {
  const sidecar = { name: "a", lifecycle: null, resources: { limits: { cpu: 0.5, memory: "1e9", "a.test/b": "1Ki" } } };
  expect(
    submit({
      driver: {
        sidecars: [sidecar],
        terminationGracePeriodSeconds: 9,
        template: { metadata: { creationTimestamp: null } },
      },
    }).warnings,
  ).toEqual([]);
});

test("a flood of unknown names gives few warnings, and hides no wrong type", () => {
  const spec = Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`unknown${index}`, 1]));
  expect(submit({ driver: { template: { spec } } }).warnings).toHaveLength(20);
  expect(() => submit({ driver: { template: { spec: { ...spec, affinity: 1 } } } })).toThrow(
    "affinity: 1 must be a map",
  );
});

test.for([
  ["spec: {driver: {memory: “1g”}}", /^error: spec.driver.memory: .*typographic quote/],
  ['spec: {type: "Scala\\u00A0"}', /^error: spec.type: .*non-breaking space \(U\+00A0\)/],
  ['spec: {"mode\\u200B": client}', /^error: .*zero-width character \(U\+200B\)/],
  ["spec: {arguments: – a}", /^error: spec.arguments: .*typographic dash/],
  ["spec: {executor: {instances: '${N}'}}", /^error: spec.executor.instances: .*template's \$\{ \}/],
  ["metadata: {name: 'a-{{ ds }}'}", /^error: metadata.name: .*template's \{\{ \}\}/],
  ["{apiVersion: “sparkoperator.k8s.io/v1beta2”, kind: “SparkApplication”}", /^error: kind: .*typographic quote/],
  ["spec: {image: '{{ .Values.image }}'}", /^warning: spec.image: .*template's/],
  ["spec: {sparkConf: {spark.a: “200”}}", /^warning: .*spark.a.*typographic quote/],
] as const)("names the pasted text in %s", ([changes, line]) => {
  expect(said(changes)).toEqual([expect.stringMatching(line)]);
});

test("such characters in free text draw no word", () => {
  const text = JSON.stringify("“a” –\u00A0{{ b }} c");
  expect(
    said(`spec: {arguments: [${text}], sparkConf: {spark.a: ${text}}, driver: {annotations: {image: ${text}}}}`),
  ).toEqual([]);
  expect(said("spec: {driver: {javaOptions: '-Xmx1g -Da={{ b }}'}}")).toEqual([
    expect.not.stringContaining("template"),
  ]);
});

test("a bad name, an unknown field and two bad values do not hide each other", () => {
  const lines = said("{metadata: {name: A}, spec: {colour: red, driver: {memory: lots, affinity: {podAffinity: 1}}}}");
  expect(lines.map((line) => line.split(": ")[1])).toEqual([
    "metadata.name",
    "spec.driver.memory",
    "spec.colour",
    "spec.driver.affinity.podAffinity",
  ]);
});

test.for([
  ["spec: {schedule: '61 * * * *'}", /^error: spec.schedule: /],
  ["spec: {timeZone: Mars/Olympus}", /^error: spec.timeZone: .* is not a time zone/],
  ["spec: {concurrencyPolicy: forbid}", /^error: spec.concurrencyPolicy: "forbid" must be one of/],
  ["spec: {timezone: UTC}", /explain scheduledsparkapp.spec \(did you mean timeZone\?\)/],
  ["spec: {image: a}", /it belongs at spec.template.image/],
  ["spec: {template: {schedule: a}}", /it belongs at spec.schedule/],
  [
    "spec: {template: {driver: {javaOptions: -Xmx1g}}}",
    /^error: spec.template.driver.javaOptions: .*use spec.template.driver.memory$/,
  ],
  [
    "spec: {template: {driver: {template: {volumes: []}}}}",
    /it belongs at spec.template.driver.template.spec.volumes\)$/,
  ],
] as const)("a schedule with %s", ([changes, line]) => {
  expect(said(changes, SCHEDULE)).toEqual([expect.stringMatching(line)]);
});

test.for([
  [`metadata: {name: ${"a".repeat(57)}}`, /^error: metadata.name: must have at most 56 characters/],
  ["spec: {memory: 1g}", /it belongs at spec.server.memory or spec.executor.memory/],
  ["spec: {server: {service: {spec: {typ: a}}}}", /^error: spec.server.service.spec.typ: .* would get no Service/],
  ["spec: {server: {service: {spec: {type: 1}}}}", /^error: spec.server.service.spec.type: 1 must be a string/],
  [
    "spec: {server: {template: {spec: {containers: [{name: a, image: a, tty: 1}, {name: spark-kubernetes-driver}]}}}}",
    /^error: spec.server.template.spec.containers\[0\].tty: /,
  ],
] as const)("a Connect server with %s", ([changes, line]) => {
  expect(said(changes, CONNECT)).toEqual([expect.stringMatching(line)]);
});
