// A refusal names the field that does what was meant, and that field is then accepted.
import { expect, test } from "vitest";
import { ofApplication, ofCommand, ofSchedule, ofServer, PYTHON } from "../../support/advice.ts";

test.for<any>([
  ["driver: {cores: 0.25}", "for part of a core, set spec.driver.coreRequest: 250m", "driver: {coreRequest: 250m}"],
  ["executor: {cores: 1500m}", "set spec.executor.coreRequest: 1500m", "executor: {coreRequest: 1500m}"],
  ["sparkConf: {spark.executor.cores: '0.5'}", "set spec.executor.coreRequest: 500m", "executor: {coreRequest: 500m}"],
  ["driver: {coreLimit: 1.5}", "write 1500m", "driver: {coreLimit: 1500m}"],
  ["executor: {memoryOverhead: 20%}", 'set spec.memoryOverheadFactor: "0.2"', "memoryOverheadFactor: '0.2'"],
  ["executor: {memoryOverhead: 0.3}", 'set spec.memoryOverheadFactor: "0.3"', "memoryOverheadFactor: '0.3'"],
  ["memoryOverheadFactor: 512m", "use spec.executor.memoryOverhead", "executor: {memoryOverhead: 512m}"],
  ["executor: {instances: 0}", "to run in one pod, set spec.master: local", "master: local"],
  ["executor: {instances: auto}", "set spec.dynamicAllocation.enabled: true", "dynamicAllocation: {enabled: true}"],
  ["executor: {instances: '3'}", "take the quotes off", "executor: {instances: 3}"],
  ["mode: local", "set spec.master: local", "master: local"],
  ["master: client", "set spec.mode: client", "mode: client"],
  ["restartPolicy: OnFailure", "set spec.restartPolicy.type: OnFailure", "restartPolicy: {type: OnFailure}"],
  ["restartPolicy: {type: OnFailure, onFailureRetries: -1}", "set spec.supervise: true", "supervise: true"],
  ["timeToLiveSeconds: 2h", "it counts seconds, so write 7200", "timeToLiveSeconds: 7200"],
  ["driver: {env: {A: b}}", "go into spec.driver.envVars", "driver: {envVars: {A: b}}"],
  ["driver: {envVars: [{name: A}]}", "goes into spec.driver.env", "driver: {env: [{name: A}]}"],
  ["executor: {gpu: 1}", "set spec.executor.gpu.quantity: 1", "executor: {gpu: {quantity: 1, name: nvidia.com/gpu}}"],
  ["imagePullSecrets: [{name: a}]", "list the Secret's name alone", "imagePullSecrets: [a]"],
  ["deps: {packages: [pandas==2.2]}", "Python's go into the image", "deps: {archives: [s3a://b/env.zip]}"],
  ["deps: {packages: ['https://a.test/a.jar']}", "goes into spec.deps.jars", "deps: {jars: ['https://a.test/a.jar']}"],
  ["deps: {pyFiles: [pandas]}", "Python's packages go into the image", "deps: {archives: [s3a://b/env.zip]}"],
  [{ ...PYTHON, mainApplicationFile: "local:///a.py --day 1" }, "goes into spec.arguments", "arguments: [--day, '1']"],
  ["executor: {replicas: 2}", "(use spec.executor.instances)", "executor: {instances: 2}"],
  ["driver: {cpu: 500m}", "(use spec.driver.coreRequest)", "driver: {coreRequest: 500m}"],
  ["ttlSecondsAfterFinished: 60", "(use spec.timeToLiveSeconds)", "timeToLiveSeconds: 60"],
  [
    "backoffLimit: 2",
    "(use spec.restartPolicy.onFailureRetries)",
    "restartPolicy: {type: OnFailure, onFailureRetries: 2}",
  ],
])("%j is told: %s", ([changes, advice, followed]) => {
  const said = ofApplication(changes);
  expect(said).toEqual([expect.stringMatching(/^error: /)]);
  expect(said[0]).toContain(advice);
  expect(ofApplication(followed)).toEqual([]);
});

test.for(["driver: {cores: 0}", "driver: {cores: many}", "executor: {instances: 1.5}", "mode: fast"])(
  "nothing is guessed for %s",
  (changes) => expect(ofApplication(changes)).toEqual([expect.stringMatching(/^error: [^;]*$/)]),
);

test("a schedule and a server are told their own fields", () => {
  expect([...ofSchedule("driver: {cores: 0.25}"), ...ofServer("server: {cores: 0.25}")]).toEqual([
    "error: spec.template.driver.cores: 0.25 must be a whole number; for part of a core, set spec.template.driver.coreRequest: 250m",
    'error: spec.server.cores: 0.25 must be a whole number; for part of a core, set spec.sparkConf["spark.kubernetes.driver.request.cores"]: 250m',
  ]);
});

test.for([
  ["--executor-cores 0.5", "--conf spark.kubernetes.executor.request.cores=500m"],
  ["--num-executors 0", "--master local"],
  ["--conf spark.executor.memoryOverhead=20%", "--conf spark.kubernetes.memoryOverheadFactor=0.2"],
  ["--master cluster", "--deploy-mode cluster"],
  ["--deploy-mode local", "--master local"],
])("%s is told %s, which is accepted", ([given, advised]) => {
  const said = (options) => ofCommand([...options.split(" "), "local:///job.py"]);
  expect(said(given)).toEqual([expect.stringMatching(`^error: .* ${advised}$`)]);
  expect(said(advised)).toEqual([]);
});
