import { expect, test } from "vitest";
import { quote } from "../../../src/input/problem.ts";
import { findSecrets } from "../../../src/diagnosis/secret-references.ts";
import { maskSecrets, SECRET_IN_JAVA } from "../../../src/text/secrets.ts";
import { SECRET_PROPERTIES } from "../../support/secret-properties.ts";
import { explainLog } from "../diagnosis/explain.ts";

test.for([
  ["jdbc:postgresql://etl:hunter2@db/x", "jdbc:postgresql://etl:*****@db/x"],
  ["jdbc:x?user=etl&password=hunter2&ssl=true", "jdbc:x?user=etl&password=*****&ssl=true"],
  ["-Dtrust.store.Password=hunter2 -Xss1m", "-Dtrust.store.Password=***** -Xss1m"],
  ["{'api_key': 'hunter 2'}", "{'api_key': *****}"],
  ["https://h.test/a?X-Amz-Signature=abc123&sig=def", "https://h.test/a?X-Amz-Signature=*****&sig=*****"],
  ["https://u:hun@ter2@h/a jdbc:oracle:thin:scott/tiger@db", "https://u:*****@h/a jdbc:oracle:thin:scott/*****@db"],
  ["DB_PASS=a,b bypass=on", "DB_PASS=***** bypass=on"],
  ["Authorization: Bearer abcdefgh.ijkl", "Authorization: Bearer *****"],
  ["Authorization: Basic bWU6aHVudGVy", "Authorization: Basic *****"],
  ['required password = "hunter 2";', "required password = *****;"],
  ["s3a://id:hun/ter2@b/a https://u:@dmin@h/a", "s3a://id:*****@b/a https://u:*****@h/a"],
  [`https://${"a1".repeat(10)}@git.test/a?key=${"b2".repeat(16)}`, "https://*****@git.test/a?key=*****"],
  ["sent eyJhbGciOiJub25lIn0.eyJzdWIiOiJtZSJ9.abc to h", "sent ***** to h"],
  ["hdfs://nn:8020/user/me@corp", "hdfs://nn:8020/user/me@corp"],
  ["jdbc:sqlserver://db:1433;user=me@corp", "jdbc:sqlserver://db:1433;user=me@corp"],
  ['secret "login" not found', 'secret "login" not found'],
])("%s", ([text, masked]) => expect(maskSecrets(text)).toBe(masked));

test.for(Object.entries(SECRET_PROPERTIES))("Spark's pattern for redaction finds %s", (texts) => {
  // Node 22 knows no flags inside a pattern.
  const pattern = new RegExp(SECRET_IN_JAVA.replace("(?i:", "(?:"), "i");
  expect(texts.some((text) => pattern.test(text))).toBe(true);
});

test("that pattern has no group, so the numbers in a job's own still hold", () =>
  expect(SECRET_IN_JAVA).not.toMatch(/\((?!\?)/));

test("finds the Secrets of a spec wherever they are named, and the secrets that it spells out", () => {
  const found = findSecrets({
    imagePullSecrets: ["pull"],
    arguments: ["--db-password", "argument", "--token=joined", "--table", "plain"],
    hadoopConf: { "fs.s3a.secret.key": "hadoop", "fs.s3a.aws.credentials.provider": "a.Class" },
    sparkConf: { "spark.kubernetes.driver.secretKeyRef.A": "by-property:key", "spark.shop.secrets.db": "own" },
    volumes: [
      { name: "v", secret: { secretName: "volume" } },
      { name: "p", projected: { sources: [{ secret: { name: "projected" } }] } },
    ],
    driver: {
      env: [{ name: "API_TOKEN", value: "literal" }],
      sidecars: [{ name: "s", envFrom: [{ secretRef: { name: "sidecar" } }] }],
    },
  });
  expect([...found.names].sort()).toEqual(["by-property", "projected", "sidecar", "volume"]);
  expect([...found.values].sort()).toEqual(["argument", "hadoop", "joined", "literal", "own"]);
});

test("a secret is masked even where a long line is cut through it", () => {
  const log = `Exception in thread "main" java.io.IOException: ${"x".repeat(570)}correct-horse-battery`;
  expect(explainLog(log, "Ended", { values: ["correct-horse-battery"], areAllKnown: true }).message).toMatch(/x\*{5}$/);
});

test.for([
  ["spec.driver.env[0].value", 48_151_623, "the value"],
  ["spec.executor.sidecars[0].args[1]", 48_151_623, "the value"],
  ["spec.arguments[0]", 10, "10"],
  ["spec.driver.cores", 48_151_623, "48151623"],
] as const)("a message shows %s, which is %i, as %s", ([path, value, shown]) => {
  expect(quote(path, value)).toBe(shown);
});
