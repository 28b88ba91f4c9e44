import { execFileSync } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { findKeyMaterial } from "../../../src/submit/key-material.ts";
import { dryRunIn, makeFiles } from "../../support/dry-run.ts";

const hex = (text) => Buffer.from(text, "hex");
const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
const PEM = privateKey.export({ type: "pkcs8", format: "pem" }).toString();
const KEYTAB = hex("0502000000370001000454455354000365746c");
const site = (name, value) => `<configuration><property>\n<name>${name}</name>\n<value>${value}</value></property>`;

function pack(format, files) {
  const root = makeFiles(files);
  const script = `import shutil; shutil.move(shutil.make_archive("${root}-packed", "${format}"), "${root}/packed")`;
  execFileSync("python3", ["-c", script], { cwd: root });
  return readFileSync(join(root, "packed"));
}

/** Its offsets count what is before it, as those of Python's zipapp do. */
function zipBy(statement, before = "") {
  const script = [
    `import io, sys, zipfile; key = bytes.fromhex("${KEYTAB.toString("hex")}")`,
    `f = io.BytesIO(); f.write(b"${before}"); z = zipfile.ZipFile(f, "w")`,
    `${statement}; z.close(); sys.stdout.buffer.write(f.getvalue())`,
  ];
  return execFileSync("python3", ["-c", script.join("\n")]);
}

test.for<[string, any]>([
  ["a keytab", KEYTAB],
  ["a keytab", KEYTAB.toString("base64")],
  ["Kerberos tickets", hex("0504000c00010008")],
  ["a key store", hex("feedfeed00000002")],
  ["a key store", hex("cececece00000002")],
  ["a key store", hex("30820a4202010330820a")],
  ["Hadoop tokens", "HDTS\0\x01"],
  ["a private key", PEM],
  ["a private key", Buffer.from(`\uFEFF${PEM}`, "utf16le")],
  ["a private key", privateKey.export({ type: "pkcs8", format: "der" })],
  ["a private key", privateKey.export({ type: "sec1", format: "der" })],
  ["a private key", privateKey.export({ type: "pkcs8", format: "der", cipher: "aes-128-cbc", passphrase: "x" })],
  ["a private key", "-----BEGIN OPENSSH PRIVATE KEY-----\nb3Bl\n"],
  ["a private key", JSON.stringify({ private_key: PEM })],
  ["a cloud account's key", '{ "type": "service_account" }'],
  ["a password", 'KafkaClient {\n a.PlainLoginModule required username="u" password="p";\n};'],
  ["a password", "[default]\naws_secret_access_key = abc\n"],
  ["a password", "db:\n  password: abc\n"],
  ["a password", "spark.ssl.keyPassword  abc\r\n"],
  ["a password", "HF_TOKEN=hf_abc1def2\n"],
  ["a password", "catalog.credential=client:abc1def2\n"],
  ["a password", "cosmos:\n  masterKey: abc1def2==\n"],
  ["a password", '{"clientSecret": "abc"}'],
  ["a password", "url=postgresql://me:abc@db.test/x"],
  ["a password", '<credentials host="h" username="u" passwd="abc"/>'],
  ["a password", site("javax.jdo.option.ConnectionPassword", "abc")],
  ["a password", site("fs.azure.account.key.x.dfs.core.windows.net", "abc")],
  ["a keytab", pack("zip", { "a.py": "", "deep/data": KEYTAB })],
  ["a private key", pack("gztar", { "a.py": "print(1)", inner: pack("zip", { data: PEM }) })],
  ["a keytab", Buffer.concat([Buffer.from("#!/bin/sh\n"), pack("zip", { data: KEYTAB })])],
  ["a keytab", zipBy("z.comment = b'c'; z.open('data', 'w', force_zip64=True).write(key)")],
  ["a keytab", zipBy("z.writestr('../data', key)", "#!/bin/sh")],
  ["files that cannot be searched for keys", zipBy("z.writestr('data', key, zipfile.ZIP_BZIP2)")],
  ["files that cannot be searched for keys", pack("xztar", { data: KEYTAB })],
  ["files that cannot be searched for keys", gzipSync(Buffer.alloc(40e6))],
  ["files that cannot be searched for keys", pack("zip", { data: KEYTAB }).subarray(0, 60)],
])("%s is told by its content (%#)", ([kind, content]) =>
  expect(findKeyMaterial("data", Buffer.from(content))).toBe(kind),
);

test.for<[string, any, boolean]>([
  ...["etl.keytab", "A.JKS", "a.p12", "id_rsa", "krb5cc_1000", "a.pem", "db-password.txt", ".netrc"].map(
    (name): any => [name, "anything", true],
  ),
  ["job.py", 'reader.option("password", "abc")', true],
  ["job.py", 'PASSWORD = "abc"', true],
  ["job.py", 'password = os.environ["PASSWORD"]\ntoken = next(words)\npad_token = "x"\nurl = f"a://u:{pw}@h"', false],
  ["job.py", 'GITHUB_TOKEN = "abc1def2"', true],
  ["job.py", 'headers = {"Authorization": "Bearer abc1def2"}', true],
  ["job.py", 'url = "https://box.test/a?sv=1&sig=abc1def2"', true],
  ["job.py", 'url = "jdbc:oracle:thin:me/abc@db"', true],
  ["load.sql", "CREATE TABLE t USING jdbc OPTIONS (user 'me', password 'abc')", true],
  ["load.sql", "CREATE TABLE t USING jdbc OPTIONS (user 'me', password '${env:DB}')", false],
  ["job.py", 'h = f"Bearer {token}"\nu = f"?a=1&sig={sig}"\neos_token = "end_of_text"\nnext_token = page2token', false],
  ["secrets.py", "import os", false],
  ["app.conf", 'password = ${DB_PASSWORD}\npassword.file = /a\nsecret = ""\nuse.password=false', false],
  ["jaas.conf", 'Client { a.Krb5LoginModule required useKeyTab=true keyTab="a.keytab"; };', false],
  ["core-site.xml", site("hadoop.security.credential.provider.path", "jceks://hdfs/a"), false],
  ["users.csv", "name,password,token\n", false],
  ["ca.pem", "-----BEGIN CERTIFICATE-----\nMIIB\n", false],
  ["public", publicKey.export({ type: "spki", format: "der" }), false],
  ["lib.zip", pack("zip", { "token.py": "x = 1", "credentials/__init__.py": "" }), false],
  ["env.tar.gz", pack("gztar", { "bin/python": "x" }), false],
])("%s is a secret, or not (%#)", ([name, content, isSecret]) =>
  expect(findKeyMaterial(name, Buffer.from(content)) !== undefined).toBe(isSecret),
);

const root = makeFiles({
  "job.py": "",
  "big.jar": Buffer.alloc(1e6),
  "etl.keytab": "KEY",
  "trust.jks": "KEY",
  "plain.bin": "KEY",
  "renamed.txt": KEYTAB,
  "lib.zip": pack("zip", { data: KEYTAB }),
  "conf/log4j2.properties": "rootLogger.level=warn",
  "conf/hive-site.xml": site("javax.jdo.option.ConnectionPassword", "abc"),
  "hadoop/yarn-site.xml": "<configuration/>",
  "hadoop/core-site.xml": site("fs.s3a.secret.key", "abc"),
  "hadoop/renamed": KEYTAB,
});
const keysOf = ({ attachments }, wanted) =>
  attachments
    .filter(({ kind }) => kind === wanted)
    .flatMap((each) => Object.keys({ ...each.data, ...each.binaryData }));

test.for<[string, string[]]>([
  ["--files etl.keytab,trust.jks", ["etl.keytab", "trust.jks"]],
  ["--files *.txt", ["renamed.txt"]],
  ["--files plain.bin#a.keytab", ["plain.bin"]],
  ...["--jars", "--py-files", "--archives"].map((option): any => [`${option} lib.zip`, ["lib.zip"]]),
  ["--master yarn -c spark.yarn.dist.files=renamed.txt#a", ["renamed.txt"]],
])("%s travels in a Secret", ([words, keys]) => {
  const plan = dryRunIn(root, `${words} job.py`);
  expect([keysOf(plan, "Secret"), keysOf(plan, "ConfigMap")]).toEqual([keys, ["job.py"]]);
  expect(JSON.stringify(plan.spec)).toContain(`file:///opt/firesteel/keys/${keys[0]}`);
  expect(plan.spec.volumes).toContainEqual({ name: "keys", secret: { secretName: "job-keys" } });
  expect(plan.spec.driver.volumeMounts).toContainEqual({ name: "keys", mountPath: "/opt/firesteel/keys" });
});

test("a key stays in its Secret when the other files are uploaded", () => {
  const plan = dryRunIn(root, "--files etl.keytab big.jar");
  expect([keysOf(plan, "Secret"), plan.uploads.map(({ name }) => name)]).toEqual([["etl.keytab"], ["big.jar"]]);
});

test("a password in SPARK_CONF_DIR is on the class path, and out of the directory that the driver copies", () => {
  const plan = dryRunIn(root, "--driver-class-path /a.jar local:///job.py", { SPARK_CONF_DIR: "conf" });
  expect([keysOf(plan, "Secret"), keysOf(plan, "ConfigMap")]).toEqual([["hive-site.xml"], ["log4j2.properties"]]);
  expect(plan.spec).toMatchObject({
    driver: { classPath: "/a.jar:/opt/firesteel/conf", volumeMounts: [{ mountPath: "/opt/firesteel/conf" }] },
    sparkConf: { "spark.executor.extraClassPath": "/opt/firesteel/conf" },
  });
});

test("a password in HADOOP_CONF_DIR stays in that directory, and a key there is left out", () => {
  const plan = dryRunIn(root, "--master yarn local:///job.py", { HADOOP_CONF_DIR: "hadoop" });
  expect([keysOf(plan, "Secret"), keysOf(plan, "ConfigMap")]).toEqual([["core-site.xml"], ["yarn-site.xml"]]);
  expect(plan.spec.volumes[0].projected.sources).toEqual([
    { configMap: { name: "job-hadoop-conf" } },
    { secret: { name: "job-hadoop-conf" } },
  ]);
  expect(plan.spec.driver.env).toEqual([{ name: "HADOOP_CONF_DIR", value: "/etc/hadoop/conf" }]);
  expect(plan.said).toContain("renamed of $HADOOP_CONF_DIR is left out");
});

test("a keytab given as krb5.conf is refused", () =>
  expect(() => dryRunIn(root, "-c spark.kubernetes.kerberos.krb5.path=renamed.txt job.py")).toThrow("hold a keytab"));
