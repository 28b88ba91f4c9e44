// Real HDFS, a real FTP server, and claims that are made on demand. S3 is in object-store.test.ts.
import { expect, test } from "vitest";
import { HADOOP_SERVERS } from "../../../dev/cluster/maven.ts";
import { FTP_SERVER } from "../../../dev/cluster/tools.ts";
import { reportOf } from "../../support/job-files.ts";
import { client, eventually, MADE_BY_A_TEST, path } from "../../support/kube.ts";
import { Namespace, useOperator } from "../../support/namespace.ts";
import { startServers } from "../../support/server-pod.ts";
import { fixture, OPENS } from "../../support/servers.ts";
import { QUICK_JVM, realSpark } from "../../support/specs.ts";

useOperator();

test.concurrent("a main file comes from hdfs://, and a file for the executors from ftp://", async () => {
  const [hdfs, ftp] = await Promise.all([
    startServers({
      image: "apache/spark:4.3.0",
      script: `java ${QUICK_JVM} ${OPENS} -Xmx512m -cp '/opt/spark/jars/*:/tools/*' /conf/Hdfs.java hdfs://$HOST:8020 /conf/job.py`,
      files: () => ({ ...fixture("Hdfs.java"), ...fixture("job.py") }),
      tools: HADOOP_SERVERS.directory,
    }),
    startServers({
      image: "apache/spark:4.3.0",
      script: "PYTHONPATH=/tools/usr/lib/python3/dist-packages python3 -m pyftpdlib --port=2121 --directory=/conf",
      readyLine: "starting FTP server",
      files: () => ({ "data.txt": "over FTP" }),
      tools: FTP_SERVER.directory,
    }),
  ]);
  const space = await Namespace.create();
  await space.submit(
    realSpark("4.3.0", {
      type: "Python",
      mainApplicationFile: `hdfs://${hdfs.host}:8020/job.py`,
      arguments: ["report"],
      deps: { files: [`ftp://${ftp.host}:2121/data.txt`] },
    }),
  );
  await space.reaches("COMPLETED");
  expect((await reportOf(space)).executor).toMatchObject({ host: expect.stringMatching(/-exec-1$/), file: "over FTP" });
});

test.concurrent(
  "driver and executor each get a claim of their own on demand, which goes with the application",
  async () => {
    const space = await Namespace.create();
    const sparkConf = {};
    for (const role of ["driver", "executor"]) {
      const name = `${space.name}-${role}`;
      // Volumes that wait for a claim stand in for a provisioner.
      await client.create(path("persistentvolumes"), {
        metadata: { name, labels: MADE_BY_A_TEST },
        spec: {
          storageClassName: name,
          accessModes: ["ReadWriteOncePod"],
          capacity: { storage: "1Mi" },
          hostPath: { path: "/run/tmp" },
        },
      });
      const settings = {
        "mount.path": "/mnt/own",
        "options.claimName": "OnDemand",
        "options.storageClass": name,
        "options.sizeLimit": "1Mi",
      };
      for (const [key, value] of Object.entries(settings))
        sparkConf[`spark.kubernetes.${role}.volumes.persistentVolumeClaim.own.${key}`] = value;
    }
    const mainApplicationFile = "local:///opt/spark/examples/src/main/python/pi.py";
    await space.submit(realSpark("4.3.0", { type: "Python", mainApplicationFile, sparkConf }));
    await eventually(async () =>
      expect((await space.list("persistentvolumeclaims")).map(({ status }) => status.phase)).toEqual([
        "Bound",
        "Bound",
      ]),
    );
    await space.reaches("COMPLETED");
    await space.delete("sparkapplications", "app");
    await eventually(async () => expect(await space.list("persistentvolumeclaims")).toEqual([]));
  },
);
