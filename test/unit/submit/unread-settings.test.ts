// A setting for a pod that spark-submit would not make must not stop a command line that ran before.
import { expect, test } from "vitest";
import { ofCommand, planOf } from "../../support/advice.ts";

const K = "spark.kubernetes";
const VOLUME = `${K}.driver.volumes.hostPath.input`;
const line = (mode, ...properties) => [
  ...mode.split(" "),
  ...properties.flatMap((each) => ["-c", each]),
  "local:///a.py",
];
const specOf = (words, files?) => planOf(words, files).application.spec;
const [CLIENT, CLUSTER] = ["--deploy-mode client", "--deploy-mode cluster"];

test.for([
  [`${VOLUME}.*`, `${VOLUME}.mount.path=/input`, `${VOLUME}.options.claimName=input`],
  [`${K}.driver.volumes.csi.a.*`, `${K}.driver.volumes.csi.a.mount.path=/a`],
  [`${K}.driver.podTemplate*`, `${K}.driver.podTemplateFile=/absent.yaml`],
  [`${K}.driver.podTemplate*`, `${K}.driver.podTemplateFile=s3a://b/t.yaml`, `${K}.driver.podTemplateContainerName=a`],
  [`${K}.driver.limit.cores`, `${K}.driver.limit.cores=100m`],
  [`${K}.driver.request.cores`, `${K}.driver.request.cores=half`],
  [`${K}.driver.secretKeyRef.A`, `${K}.driver.secretKeyRef.A=no-key`],
  [`${K}.driver.label.team`, `${K}.driver.label.team=a b`],
  [`${K}.driver.service.ipFamilyPolicy`, `${K}.driver.service.ipFamilyPolicy=Both`],
  [`${K}.kerberos.tokenSecret.*`, `${K}.kerberos.tokenSecret.name=a`],
  [`${K}.kerberos.krb5.*`, `${K}.kerberos.krb5.path=/absent.conf`],
  ["spark.driver.memoryOverhead", "spark.driver.memoryOverhead=lots"],
])("client mode leaves out %s with a note, and cluster mode refuses it", ([name, ...properties]) => {
  expect(ofCommand(line(CLIENT, ...properties))).toEqual([expect.stringContaining(`note: ${name} is left out`)]);
  expect(specOf(line(CLIENT, ...properties))).toEqual(specOf(line(CLIENT)));
  expect(ofCommand(line(CLUSTER, ...properties))).toEqual([expect.stringMatching(/^error: /)]);
});

test("the note says what the setting lacks", () => {
  expect(ofCommand(line(CLIENT, `${VOLUME}.mount.path=/input`))[0]).toContain(`needs ${VOLUME}.options.path`);
});

test("sound settings beside it still count", () => {
  const sound = [`${VOLUME}2.mount.path=/in`, `${VOLUME}2.options.path=/in`, `${K}.driver.request.cores=500m`];
  const unsound = [`${VOLUME}.mount.path=/input`, `${K}.driver.secretKeyRef.A=b`];
  expect(specOf(line(CLIENT, ...unsound, ...sound))).toEqual(specOf(line(CLIENT, ...sound)));
  expect(specOf(line(CLIENT, ...sound))).toMatchObject({ driver: { coreRequest: "500m" } });
});

test("of two that clash, the later goes", () => {
  const [first, second] = ["a", "b"].map((name) => `${K}.driver.secrets.${name}=/keys`);
  expect(specOf(line(CLIENT, first, second))).toEqual(specOf(line(CLIENT, first)));
});

test("a template that is on this machine is refused for its faults", () => {
  const said = ofCommand(line(CLIENT, `${K}.driver.podTemplateFile=pod.yaml`), { "pod.yaml": "spec: {volumes: 1}" });
  expect(said).toEqual([expect.stringMatching(/^error: pod.yaml, spec.volumes: 1 must be a list/)]);
});

test("a properties file's are left out too", () => {
  const said = ofCommand(line("--properties-file job.conf"), { "job.conf": `${VOLUME}.mount.path /input\n` });
  expect(said).toEqual([expect.stringContaining(`${VOLUME}.* is left out`)]);
});

test("an executor's are left out only where executors are no pods", () => {
  const template = `${K}.executor.podTemplateFile=/absent.yaml`;
  expect(ofCommand(line("--master local", template))).toEqual([expect.stringMatching(/^note: .* is left out/)]);
  expect(ofCommand(line(CLIENT, template))).toEqual([expect.stringMatching(/^error: /)]);
});

test("what client mode does read is still refused, and takes no sound setting with it", () => {
  expect(ofCommand(line(CLIENT, `${K}.driver.request.cores=1`, "spark.driver.memory=lots"))).toEqual([
    expect.stringMatching(/^error: --conf spark.driver.memory: "lots" must be a size/),
  ]);
});
