// The authorities that are trusted where a kubeconfig names none. kubectl takes the system's, and Node.js has its own.
import { readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import tls from "node:tls";
import type { Environment } from "../config/proxy.ts";

// Debian, Red Hat, SUSE, and Alpine or macOS.
const BUNDLES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];

function orNothing(read: () => string[]): string[] {
  try {
    return read();
  } catch {
    return [];
  }
}

export function systemAuthorities(env: Environment): string[] {
  const folders = env["SSL_CERT_DIR"]?.split(delimiter) ?? [];
  const files = [
    ...(env["SSL_CERT_FILE"] ? [env["SSL_CERT_FILE"]] : BUNDLES),
    ...folders.flatMap((folder) => orNothing(() => readdirSync(folder).map((name) => join(folder, name)))),
    env["NODE_EXTRA_CA_CERTS"] ?? "",
  ];
  // From Node.js 22.15, which also reads the stores of macOS and Windows.
  const { getCACertificates }: typeof tls & { getCACertificates?: (store: string) => string[] } = tls;
  return [
    ...tls.rootCertificates,
    ...(getCACertificates?.("system") ?? []),
    ...files.flatMap((file) => orNothing(() => [readFileSync(file, "latin1")])),
  ];
}
