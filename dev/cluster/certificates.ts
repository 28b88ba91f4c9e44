import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { STATE_DIR } from "../paths.ts";
import { run } from "../processes.ts";

export const API_SERVER_URL = "https://127.0.0.1:6443";
export const LOCAL_CONTEXT = "firesteel-local";

const PKI_DIR = join(STATE_DIR, "pki");

export interface KeyPair {
  certificate: string;
  key: string;
}

export function readKeyPair(name: string): KeyPair {
  const read = (extension: string): string => readFileSync(join(PKI_DIR, `${name}.${extension}`), "utf8");
  return { certificate: read("crt"), key: read("key") };
}

async function create(name: string, subject: string, flags: string[]): Promise<KeyPair> {
  mkdirSync(PKI_DIR, { recursive: true, mode: 0o700 });
  // RSA, because spark-submit's client cannot read an EC key.
  const request = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-days", "365", "-subj", subject];
  await run(["openssl", ...request, "-keyout", `${name}.key`, "-out", `${name}.crt`, ...flags], { cwd: PKI_DIR });
  return readKeyPair(name);
}

export function createAuthority(): Promise<KeyPair> {
  return create("ca", "/CN=firesteel-ca", ["-addext", "keyUsage=critical,keyCertSign,digitalSignature"]);
}

export function issue(name: string, subject: string, alternativeNames: string[] = []): Promise<KeyPair> {
  const extensions = ["basicConstraints=critical,CA:FALSE", "extendedKeyUsage=serverAuth,clientAuth"];
  if (alternativeNames.length > 0) extensions.push(`subjectAltName=${alternativeNames.join(",")}`);
  return create(name, subject, [
    "-CA",
    "ca.crt",
    "-CAkey",
    "ca.key",
    ...extensions.flatMap((line) => ["-addext", line]),
  ]);
}

export function kubeconfigFor(user: KeyPair): object {
  const encode = (text: string): string => Buffer.from(text).toString("base64");
  const name = LOCAL_CONTEXT;
  const cluster = { server: API_SERVER_URL, "certificate-authority-data": encode(readKeyPair("ca").certificate) };
  return {
    apiVersion: "v1",
    kind: "Config",
    "current-context": name,
    contexts: [{ name, context: { cluster: name, user: name } }],
    clusters: [{ name, cluster }],
    users: [
      { name, user: { "client-certificate-data": encode(user.certificate), "client-key-data": encode(user.key) } },
    ],
  };
}
