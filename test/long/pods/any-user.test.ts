// Real Spark under a user that its image does not know. Driver and executor both copy files to the working directory.
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { imitateOpenShift, IS_OLD_SERVER } from "../../support/admission.ts";
import { reportOf, serveJobFiles } from "../../support/job-files.ts";
import { closeNamespaces, Namespace, RESTRICTED } from "../../support/namespace.ts";
import { killOperators, startOperator } from "../../support/operator.ts";
import { realSpark } from "../../support/specs.ts";

// The local node maps no id above 65535.
const USER = 54_321;

let files;
beforeAll(async () => void (files = await serveJobFiles()));
afterEach(() => killOperators().then(closeNamespaces));
afterAll(() => files.close());

async function runsAsUser(space, flags, role) {
  await startOperator({ flags });
  await space.submit(
    realSpark("4.3.0", {
      ...files.python("report"),
      deps: { pyFiles: [`${files.url}/modules.zip`], files: [`${files.url}/data.txt`] },
      driver: role,
      executor: { ...role, deleteOnTermination: false },
    }),
  );
  await space.reaches("COMPLETED");
  const found = { zip: "from a zip", file: "from a file" };
  expect(await reportOf(space)).toMatchObject({ driver: found, executor: found });
  const users = (await space.list("pods")).map(
    ({ spec }) => spec.containers[0].securityContext.runAsUser ?? spec.securityContext.runAsUser,
  );
  expect(users).toEqual([USER, USER]);
}

test("a job with dependencies runs under the user that its manifest names", async () => {
  await runsAsUser(await Namespace.create(RESTRICTED), [], { podSecurityContext: { runAsUser: USER } });
});

test.skipIf(IS_OLD_SERVER)("the same under the user that its namespace assigns, as on OpenShift", async () => {
  const space = await Namespace.create(RESTRICTED);
  await imitateOpenShift(space, USER);
  await runsAsUser(space, ["--openshift"], {});
});
