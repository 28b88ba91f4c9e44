import type { Rule } from "./rule.ts";

const LOGIN = String.raw`^javax\.security\.auth\.login\.LoginException: `;

export const KERBEROS: Rule[] = [
  {
    sign: "Unable to obtain password from user",
    match: new RegExp(`${LOGIN}(Unable to obtain password from user|No key to store)`),
    within: /Krb5LoginModule/,
    reason: "KerberosFailed",
    says: "the keytab has no key for the principal",
    remedy: "Set spec.kerberos.principal to a name that klist -k shows for the keytab, realm included.",
  },
  {
    sign: "The KDC does not answer",
    match: new RegExp(
      `${LOGIN}.*(Connection refused|timed out|Port Unreachable|Name or service not known|name resolution|Cannot locate KDC)`,
    ),
    within: /Krb5LoginModule/,
    reason: "KerberosFailed",
    says: "the KDC could not be reached",
    remedy: "Check the kdc line in spec.kerberos.krb5ConfigMap, and that the pod can reach the KDC's port.",
  },
  {
    sign: "Can't get Kerberos realm",
    match: /^\S+Exception: (Can't get Kerberos realm|.{0,40}Cannot locate default realm)/,
    reason: "KerberosFailed",
    says: "krb5.conf names no default realm, or there is none",
    remedy: "Give spec.kerberos.krb5ConfigMap a krb5.conf with default_realm.",
  },
  {
    sign: "Client cannot authenticate via KERBEROS",
    match:
      /^\S+Exception: (Client cannot authenticate via|SIMPLE authentication is not enabled|No valid credentials provided|GSS initiate failed)/,
    reason: "KerberosFailed",
    says: "a server demands a Kerberos ticket, and {where} had none for it",
    remedy:
      "Set spec.kerberos.principal and spec.kerberos.keytabSecret, and hadoop.security.authentication to kerberos in spec.hadoopConf.",
  },
  {
    sign: "Another failure to log in",
    match: /^org\.apache\.hadoop\.security\.KerberosAuthException: failure to login: for principal/,
    reason: "KerberosFailed",
    says: "the KDC did not accept the login",
  },
];
