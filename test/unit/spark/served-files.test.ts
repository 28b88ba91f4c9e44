import { expect, test } from "vitest";
import { explainFiles } from "../../../src/application/decide/remote-files.ts";
import { reportInLog } from "../../../src/application/decide/remote-report.ts";
import { FILES_DIR, KEYS_DIR, withoutWaitForFiles } from "../../../src/spark/pod/upload.ts";
import { submit } from "../../support/submit.ts";

const withSetting = (name, value) =>
  submit({ master: "spark://a:7077", sparkConf: { [`spark.firesteel.files.${name}`]: value } });

test.for([
  ["host", "files.jobs.svc", "files.jobs.svc"],
  ["host", "10.0.0.7", "10.0.0.7"],
  ["host", "fd00::7", "fd00::7"],
  ["host", "[fd00::7]", "[fd00::7]"],
  ["allowFrom", "10.0.0.7, ,fd00::/8 ,0.0.0.0/0", "10.0.0.7,fd00::/8,0.0.0.0/0"],
])("files.%s takes %s", ([name, value, stored]) =>
  expect(withSetting(name, value).conf[`spark.firesteel.files.${name}`]).toBe(stored),
);

test.for([
  ["host", "lb.test:7078", "its port goes in spark.firesteel.files.port"],
  ["host", "http://lb.test", "must be a host's name or address"],
  ["port", "0", "from 1 to 65535"],
  ["allowFrom", "worker-1", "must list addresses or networks"],
  ["allowFrom", "10.0.0.0/33", "must list addresses or networks"],
])("files.%s refuses %s", ([name, value, message]) => expect(() => withSetting(name, value)).toThrow(message));

test("a later pod waits neither for an upload nor for the files' volumes, but for all its others", () => {
  const sources = [{ configMap: { name: "a" } }, { secret: { name: "b" } }];
  const { spec } = submit({
    master: "spark://a:7077",
    awaitUpload: true,
    volumes: [
      { name: "both", projected: { sources } },
      { name: "keys", secret: { secretName: "c" } },
      { name: "other", configMap: { name: "d" } },
    ],
    driver: {
      volumeMounts: [
        { name: "both", mountPath: `${FILES_DIR}/both` },
        { name: "keys", mountPath: KEYS_DIR },
        { name: "other", mountPath: `${FILES_DIR}-other` },
      ],
    },
  }).pod;
  const { initContainers, volumes = [] } = withoutWaitForFiles(spec);
  expect([spec.initContainers.length, initContainers]).toEqual([1, []]);
  expect(volumes.filter((volume) => JSON.stringify(volume).includes("optional"))).toEqual([
    {
      name: "both",
      projected: { sources: [{ configMap: { name: "a", optional: true } }, { secret: { name: "b", optional: true } }] },
    },
    { name: "keys", secret: { secretName: "c", optional: true } },
  ]);
});

test.for([
  ["Unfetched", "[fd00::7]:7078", "at [fd00::7]:7078", "set spark.firesteel.files.host"],
  ["Refused", "10.0.0.9", "to 10.0.0.9", "add it to spark.firesteel.files.allowFrom"],
  ["Lost", undefined, "no executor or driver can start anew", "Submit the job again"],
])("files that are %s are explained", ([files, address, message, remedy]) => {
  const diagnosis = explainFiles(reportInLog(`FIRESTEEL ${JSON.stringify({ phase: "Running", files, address })}`));
  expect(diagnosis).toMatchObject({
    message: expect.stringContaining(message!),
    remedy: expect.stringContaining(remedy!),
  });
});
