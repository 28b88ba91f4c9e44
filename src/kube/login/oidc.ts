// The `oidc` auth-provider: an ID token, renewed at its issuer when it has expired.
import type { Dispatcher } from "undici";
import { messageOf } from "../../text/error-message.ts";
import { type Fields, fieldsOf, parseJson, textOf } from "../../text/json.ts";
import { printable } from "../../text/printable.ts";
import { maskSecrets } from "../../text/secrets.ts";
import { shorten } from "../../text/shorten.ts";
import type { User } from "../config/entries.ts";
import { basicAuthorization, type Headers } from "../config/headers.ts";
import { type Environment, proxyFromEnvironment } from "../config/proxy.ts";
import { Dialer } from "../transport/dial.ts";
import { readPem, saveProviderSettings } from "./files.ts";
import type { Login, Proof, ProviderSettings } from "./proof.ts";

const RENEW_EARLY_MS = 10_000;
const REQUEST_TIMEOUT_MS = 30_000;
const MAX_REDIRECTS = 10;
const MAX_ANSWER_BYTES = 2 ** 20;

interface Answer {
  status: number;
  fields: Fields;
}

type Ask = (address: string, form?: Record<string, string>, headers?: Headers) => Promise<Answer>;

function toProof(token = ""): Proof {
  const { exp } = fieldsOf(parseJson(Buffer.from(token.split(".")[1] ?? "", "base64url").toString()));
  return { token, expiresAtMs: (Number(exp) || 0) * 1000 - RENEW_EARLY_MS };
}

/** As Go does it, which leaves the ~ of Azure's secrets alone. */
function escape(value: string): string {
  return new URLSearchParams({ "": value }).toString().slice(1).replaceAll("%7E", "~").replaceAll("*", "%2A");
}

async function readAnswer({ statusCode, body }: Dispatcher.ResponseData): Promise<Answer> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of body) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > MAX_ANSWER_BYTES) throw new Error("its answer is longer than 1 MiB");
  }
  return { status: statusCode, fields: fieldsOf(parseJson(bytes.toString())) };
}

/** A form is posted, and is not sent on to another address. */
function asker(ca: Buffer | undefined, env: Environment): Ask {
  async function ask(url: URL, redirects: number, form?: Record<string, string>, headers?: Headers): Promise<Answer> {
    const pool = new Dialer({ server: url.origin, proxy: proxyFromEnvironment(url, env), env }, { ca }).pool();
    try {
      const response = await pool.request({
        origin: url.origin,
        path: url.pathname + url.search,
        method: form ? "POST" : "GET",
        headers: { ...headers, ...(form && { "content-type": "application/x-www-form-urlencoded" }) },
        body: form && new URLSearchParams(form).toString(),
        signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
      });
      const answer = await readAnswer(response);
      const location = textOf(response.headers["location"]);
      const isMoved = location && answer.status >= 300 && !form && redirects < MAX_REDIRECTS;
      return isMoved ? await ask(new URL(location, url), redirects + 1) : answer;
    } finally {
      await pool.destroy();
    }
  }
  return (address, form, headers) => ask(new URL(address), 0, form, headers);
}

async function renew(settings: ProviderSettings, env: Environment): Promise<Record<string, string>> {
  const { "idp-issuer-url": issuer, "client-id": id, "refresh-token": refreshToken } = settings;
  if (!issuer || !id || !refreshToken) throw new Error("that takes a refresh-token, a client-id and an idp-issuer-url");
  const secret = settings["client-secret"] ?? "";
  const data = settings["idp-certificate-authority-data"];
  const ca = readPem("idp-certificate-authority", data ? undefined : settings["idp-certificate-authority"], data);
  const ask = asker(ca, env);

  const discovery = await ask(`${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`);
  const endpoint = textOf(discovery.fields["token_endpoint"]);
  if (!endpoint) throw new Error(`${issuer} names no token_endpoint (HTTP ${discovery.status})`);
  // Some issuers want the client in a header, and some in the form.
  const grant = { grant_type: "refresh_token", refresh_token: refreshToken };
  let answer = await ask(endpoint, grant, { authorization: basicAuthorization(escape(id), escape(secret)) });
  if (answer.status >= 300 || answer.fields["error"])
    answer = await ask(endpoint, { ...grant, client_id: id, ...(secret && { client_secret: secret }) });

  const said = (name: string): string | undefined => textOf(answer.fields[name]);
  const idToken = said("id_token");
  if (idToken) return { "id-token": idToken, "refresh-token": said("refresh_token") || refreshToken };
  const why = [said("error"), said("error_description")].filter(Boolean).join(": ") || `HTTP ${answer.status}`;
  throw new Error(`${issuer} gave no id_token (${shorten(maskSecrets(why, [refreshToken, secret]), 300)})`);
}

export function oidcLogin(user: User, given: ProviderSettings, env: Environment): Login {
  let settings = given;
  return async () => {
    const proof = toProof(settings["id-token"]);
    if (Date.now() < proof.expiresAtMs) return proof;
    const tokens = await renew(settings, env).catch((error: unknown) => {
      throw new Error(`The id-token of the user ${user.name} has expired and cannot be renewed: ${messageOf(error)}`);
    });
    settings = { ...settings, ...tokens };
    // The issuer may have retired the old refresh token, so we go on with the new one in any case.
    await saveProviderSettings(user, tokens).catch((error: unknown) =>
      console.error(printable(`warning: The renewed tokens cannot be saved in ${user.file}: ${messageOf(error)}`)),
    );
    return toProof(tokens["id-token"]);
  };
}
