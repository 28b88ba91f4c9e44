// A real KDC. Under YARN, yarn.test.ts has the same login.
import { expect, onTestFinished, test } from "vitest";
import { reportOf, serveJobFiles } from "../../support/job-files.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";
import { startYarn } from "../../support/servers.ts";
import { realSpark } from "../../support/specs.ts";

useOperator();

test("a driver on Kubernetes logs in with a keytab from a Secret, in cluster and in client mode", async () => {
  const [servers, files] = await Promise.all([startYarn({ isSecure: true }), serveJobFiles()]);
  onTestFinished(files.close);
  const { data } = await servers.space.get("configmaps", "conf");
  const space = await Namespace.create(RESTRICTED);
  await space.create("configmaps", { metadata: { name: "krb5" }, data: { "krb5.conf": data["krb5.conf"] } });
  await space.create("configmaps", { metadata: { name: "hadoop" }, data: { "core-site.xml": data["core-site.xml"] } });
  const keytab = await servers.exec("base64", "-w0", "/tmp/etl.keytab");
  await space.create("secrets", { metadata: { name: "etl" }, data: { "etl.keytab": keytab } });

  const kerberos = { principal: "etl@TEST", keytabSecret: { name: "etl", key: "etl.keytab" }, krb5ConfigMap: "krb5" };
  const modes = ["cluster", "client"];
  for (const mode of modes)
    await space.submit(
      realSpark("4.3.0", { ...files.python("report"), mode, kerberos, hadoopConfigMap: "hadoop" }),
      mode,
    );
  for (const mode of modes) {
    await space.reaches("COMPLETED", mode);
    expect(await reportOf(space, mode)).toMatchObject({
      login: "etl@TEST (auth:KERBEROS)",
      executor: { host: expect.stringMatching(/-exec-1$/) },
    });
  }
});
