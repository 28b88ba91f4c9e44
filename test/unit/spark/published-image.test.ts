// Two faults of the published images' entrypoint. test/long/pods/any-user.test.ts runs into both.
import { expect, test } from "vitest";
import { submit } from "../../support/submit.ts";

test.for([
  ["--add-opens java.base/sun.nio.fs=ALL-UNNAMED -Da=1", "--add-opens=java.base/sun.nio.fs=ALL-UNNAMED -Da=1"],
  ['-p "/my modules"  --add-modules\nextra', '--module-path="/my modules" --add-modules=extra'],
  ['-Da="x  --add-opens y"  -Db=2', '-Da="x  --add-opens y"  -Db=2'],
  ["-Da=1 --add-opens", "-Da=1 --add-opens"],
  ['--add-opens x -Da="open', '--add-opens x -Da="open'],
])("an executor's options %j become %j, and the driver's stay", ([javaOptions, expected]) => {
  expect(submit({ driver: { javaOptions }, executor: { javaOptions } }).conf).toMatchObject({
    "spark.driver.extraJavaOptions": javaOptions,
    "spark.executor.extraJavaOptions": expected,
  });
});

test.for([
  [{ podSecurityContext: { runAsUser: 0 } }, "apache/spark:4.3.0", true],
  [{ securityContext: { runAsUser: 0 } }, "apache/spark:4.3.0", true],
  [{ podSecurityContext: { runAsUser: 0 }, securityContext: { runAsUser: 185 } }, "apache/spark:4.3.0", false],
  [{ podSecurityContext: { runAsUser: 0 } }, "company/spark:1", false],
  [{}, "apache/spark:4.3.0", false],
])("%j on %s is kept from gosu: %s", ([role, image, isKept]) => {
  const { driver, executor, prerequisites } = submit({ image, driver: role, executor: role });
  const hasMount = ({ volumeMounts = [] }) => volumeMounts.some(({ mountPath }) => mountPath === "/usr/local/sbin");
  expect([hasMount(driver), hasMount(executor), "gosu" in prerequisites[0].data]).toEqual([isKept, isKept, isKept]);
});
