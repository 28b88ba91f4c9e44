// The keytab and krb5.conf, which are sent along, and the submitter's ticket, which is not.
import { basename } from "node:path";
import { Refusal } from "../input/problem.ts";
import { K8S } from "../spark/conf/conf.ts";
import { attach, toKey } from "./attachments.ts";
import { hasSiteProperty } from "./core-site.ts";
import type { Draft } from "./draft.ts";
import { findKeyMaterial } from "./key-material.ts";
import { pathOnDisk } from "./local-files.ts";
import { adviseLocalUrl, readSmallFile } from "./submitter.ts";

const KEYTAB = "spark.kerberos.keytab";
const STEM = `${K8S}.kerberos`;
const AUTHENTICATION = "hadoop.security.authentication";

function asksForKerberos({ conf, submitter }: Draft): boolean {
  const stated = conf.get(`spark.hadoop.${AUTHENTICATION}`);
  if (stated) return /^kerberos$/i.test(stated);
  // We cannot see into that ConfigMap.
  if (conf.has(`${K8S}.hadoop.configMapName`)) return Boolean(submitter.env["KRB5CCNAME"]);
  return hasSiteProperty(submitter, (each) => each.includes(`>${AUTHENTICATION}<`) && />kerberos</i.test(each));
}

function warnOfTicket(draft: Draft): void {
  const { conf, submitter, warnings } = draft;
  if (conf.get(KEYTAB) || conf.get(`${STEM}.tokenSecret.name`) || !asksForKerberos(draft)) return;
  warnings.push({
    path: submitter.env["KRB5CCNAME"] ? "$KRB5CCNAME" : AUTHENTICATION,
    message: `your Kerberos ticket is not sent, so the job has no credentials; give --principal and --keytab, or a Secret of delegation tokens in ${STEM}.tokenSecret.name and .itemKey`,
  });
}

function attachKeytab(draft: Draft): void {
  const { conf, submitter } = draft;
  const origin = conf.originOf(KEYTAB);
  const path = pathOnDisk(conf.get(KEYTAB) ?? "", origin);
  if (!path) return;
  const [key, bytes] = [toKey(basename(path)), readSmallFile(submitter, path, origin, adviseLocalUrl(path))];
  conf.delete(KEYTAB);
  draft.set(
    "kerberos.keytabSecret",
    { name: attach(draft, "Secret", "keytab", [{ key, path, bytes }]), key },
    "--keytab",
  );
}

function attachKrb5(draft: Draft): void {
  const { conf, submitter, isClient, notes } = draft;
  const [key, rival] = [`${STEM}.krb5.path`, `${STEM}.krb5.configMapName`];
  const [location, origin] = [conf.get(key), conf.originOf(key)];
  conf.delete(key);
  if (location === undefined) return;
  if (conf.get(rival) && !isClient) throw new Refusal(origin, `cannot be combined with ${rival}; give one of them`);
  if (conf.get(rival)) notes.push(`${rival} is left out: ${key} is sent instead`);
  conf.delete(rival);

  const advice = `; name a ConfigMap with ${rival} instead, or leave it out to use the image's /etc/krb5.conf`;
  const path = pathOnDisk(location, origin);
  if (path === undefined) throw new Refusal(origin, `must be a plain path on this machine, not a URL${advice}`);
  const bytes = readSmallFile(submitter, path, origin, advice);
  const secret = findKeyMaterial(path, bytes);
  if (secret) throw new Refusal(origin, `must name a krb5.conf, but ${path} seems to hold ${secret}`);
  draft.set("kerberos.krb5ConfigMap", attach(draft, "ConfigMap", "krb5", [{ key: "krb5.conf", path, bytes }]));
}

export function attachKerberos(draft: Draft): void {
  for (const step of [warnOfTicket, attachKeytab, attachKrb5]) step(draft);
}
