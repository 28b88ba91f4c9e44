// The `oidc` auth-provider: an ID token, renewed at its issuer when it has expired. The official client's renewal throws.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { bufferFromFileOrString } from "@kubernetes/client-node/dist/config.js";
import * as openid from "openid-client";
import pRetry from "p-retry";
import { Agent, fetch } from "undici";
import { MIB } from "../../input/limits.ts";
import { writeManifest } from "../../input/yaml-writer.ts";
import { messageOf } from "../../text/error-message.ts";
import { fieldsOf, isMap, parseJson, textOf, valueAt } from "../../text/json.ts";
import { printable } from "../../text/printable.ts";
import { maskSecrets } from "../../text/secrets.ts";
import { shorten } from "../../text/shorten.ts";
import { mergeKubeconfigs, parseFields } from "../config/document.ts";
import type { User } from "../config/entries.ts";
import { basicAuthorization } from "../config/headers.ts";
import { type Environment, proxyFromEnvironment } from "../config/proxy.ts";
import { Dialer } from "../transport/dial.ts";
import { canBeReadAgain, namedFile, readText } from "./files.ts";
import type { Grant } from "./plugin.ts";

const RENEW_EARLY_MS = 10_000;
// The API server judges the token. Refusing it for our own clock's sake would lose the new refresh token.
const LAX_CLOCK = { [openid.clockTolerance]: 24 * 3600 };
const TOKEN_FIELD = /\b((?:id|refresh)-token)(["']?: +["']?)([^\s"',}]+)/g;

type Settings = Record<string, string>;

function toGrant(renewed: Settings): Grant {
  const token = renewed["id-token"] ?? "";
  const { exp } = fieldsOf(parseJson(Buffer.from(token.split(".")[1] ?? "", "base64url").toString()));
  return { token, expiresAtMs: (Number(exp) || 0) * 1000 - RENEW_EARLY_MS, renewed };
}

/** As Go does it. The library would also escape the dots and dashes of an ID, which some issuers do not undo. */
function escape(value: string): string {
  return new URLSearchParams({ "": value }).toString().slice(1).replaceAll("%7E", "~").replaceAll("*", "%2A");
}

async function renew(settings: Settings, env: Environment): Promise<Settings> {
  const { "idp-issuer-url": issuer, "client-id": id, "refresh-token": refreshToken } = settings;
  if (!issuer || !id || !refreshToken) throw new Error("that takes a refresh-token, a client-id and an idp-issuer-url");
  const { "client-secret": secret = "", "idp-certificate-authority-data": data } = settings;
  const caFile = data ? undefined : namedFile("idp-certificate-authority", settings["idp-certificate-authority"]);
  const tls = { ca: bufferFromFileOrString(caFile, data) ?? undefined };
  const factory = (server: string | URL): ReturnType<Dialer["pool"]> =>
    new Dialer({ server: String(server), proxy: proxyFromEnvironment(new URL(server), env), env }, tls).pool(MIB);
  const dispatcher = new Agent({ factory });
  let status = 0;
  const send: openid.CustomFetch = async (url, options) => {
    // A form is not sent on to another address.
    const response = await fetch(url, { ...options, redirect: options.body ? "manual" : "follow", dispatcher });
    status = response.status;
    return response;
  };
  // Some issuers want the client in a header, and some in the form.
  const identify: openid.ClientAuth = (server, client, form, headers) => {
    if (status === 200) headers.set("authorization", basicAuthorization(escape(id), escape(secret)));
    else (secret ? openid.ClientSecretPost(secret) : openid.None())(server, client, form, headers);
  };
  try {
    // By its whole address, as kubectl takes an issuer that has moved.
    const address = new URL(`${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`);
    const execute = address.protocol === "http:" ? [openid.allowInsecureRequests] : [];
    const client = await openid.discovery(address, id, LAX_CLOCK, identify, { [openid.customFetch]: send, execute });
    const ask = (): ReturnType<typeof openid.refreshTokenGrant> => openid.refreshTokenGrant(client, refreshToken);
    const tokens = await ask().catch((error: unknown) => (status >= 300 ? ask() : Promise.reject(error)));
    if (!tokens.id_token) throw new Error("its answer has none");
    return { "id-token": tokens.id_token, "refresh-token": tokens.refresh_token || refreshToken };
  } catch (error) {
    const said = ["error", "error_description", "cause.message"].flatMap((path) => textOf(valueAt(error, path)) ?? []);
    const why = said.join(": ") || (status >= 300 ? `HTTP ${status}` : messageOf(error));
    throw new Error(`${issuer} gave no id_token (${shorten(maskSecrets(why, [refreshToken, secret]), 300)})`);
  } finally {
    await dispatcher.destroy();
  }
}

/** Only the tokens change where that gives the right value. Otherwise all is written anew, as kubectl does. */
function withTokens(text: string, user: string, tokens: Settings): string {
  const fields = parseFields(text);
  const entry = mergeKubeconfigs([["", fields]]).users.find(({ name }) => name === user);
  const config = valueAt(entry?.fields, "auth-provider.config");
  if (!isMap(config)) throw new Error(`the user ${user} has no auth-provider any more`);
  const edited = text.replace(TOKEN_FIELD, (whole, name: string, between: string, value: string) =>
    value === config[name] ? name + between + tokens[name] : whole,
  );
  Object.assign(config, tokens);
  return isDeepStrictEqual(parseFields(edited), fields) ? edited : writeManifest(fields);
}

/** Under kubectl's lock, and in place, so that a link, a mount and the file's owner stay as they are. */
async function save({ name, file }: User, tokens: Settings): Promise<void> {
  if (!canBeReadAgain(file)) throw new Error("it is not a file");
  const lock = `${file}.lock`;
  await pRetry(() => writeFileSync(lock, "", { flag: "wx" }), { retries: 4, minTimeout: 50 });
  try {
    const text = withTokens(readText(file), name, tokens);
    writeFileSync(file, readFileSync(file).includes("\r") ? text.replaceAll("\n", "\r\n") : text);
  } finally {
    rmSync(lock, { force: true });
  }
}

export async function oidcLogin(user: User, settings: Settings, env: Environment): Promise<Grant> {
  const stored = toGrant(settings);
  if (Date.now() < stored.expiresAtMs) return stored;
  const tokens = await renew(settings, env).catch((error: unknown) => {
    throw new Error(`The id-token of the user ${user.name} has expired and cannot be renewed: ${messageOf(error)}`);
  });
  // The issuer may have retired the old refresh token, so we go on with the new one in any case.
  await save(user, tokens).catch((error: unknown) =>
    console.error(printable(`warning: The renewed tokens cannot be saved in ${user.file}: ${messageOf(error)}`)),
  );
  return toGrant(tokens);
}
