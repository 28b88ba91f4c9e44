import { getBOMEncoding } from "@exodus/bytes/encoding-lite.js";
import { Refusal } from "./problem.ts";

/** UTF-8, or what a byte-order mark says. Unless it is `fatal`, what is not text becomes U+FFFD, which will do for a search. */
export function toText(bytes: Uint8Array, { fatal = false } = {}): string {
  return new TextDecoder(getBOMEncoding(bytes) ?? "utf-8", { fatal }).decode(bytes);
}

/** Reads a file as editors save it, with line feeds alone. A legacy code page cannot be told from another, so it is refused. */
export function decodeText(bytes: Uint8Array, source: string): string {
  const text = toText(bytes);
  if (text.includes("\0"))
    throw new Refusal(source, "holds NUL bytes, as UTF-16 without a byte-order mark does; save it as UTF-8");
  try {
    // Files that were joined keep a mark at each start.
    return toText(bytes, { fatal: true })
      .replace(/\r\n?/g, "\n")
      .replace(/^\uFEFF+/gm, "");
  } catch {
    const line = text.split("\n").findIndex((each) => each.includes("\uFFFD")) + 1;
    throw new Refusal(`${source}, line ${line}`, "is not UTF-8 or UTF-16 text; save the file as UTF-8");
  }
}

/** The ASCII in any bytes, so that no key and no application hides in a file that `decodeText` would refuse. */
export function asciiOf(bytes: Buffer): string {
  return bytes.toString("latin1").replaceAll("\0", "");
}
