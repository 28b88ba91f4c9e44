import { Refusal } from "./problem.ts";

function detectEncoding(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero half of an ASCII first character.
  if (second === 0 && first !== 0) return "utf-16le";
  if (first === 0 && second !== 0) return "utf-16be";
  return "utf-8";
}

/** Text without its byte-order marks, with line feeds alone ending its lines. */
function normalizeText(text: string): string {
  // Files that were joined keep a mark at each start.
  return text.replace(/\r\n?/g, "\n").replace(/^\uFEFF+/gm, "");
}

/** Reads a file as editors save it. A legacy code page cannot be told from another, so it is refused. */
export function decodeText(bytes: Uint8Array, source: string): string {
  const encoding = detectEncoding(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lines = new TextDecoder(encoding).decode(bytes).split("\n");
    const line = lines.findIndex((candidate) => candidate.includes("\uFFFD")) + 1;
    throw new Refusal(`${source}, line ${line}`, "is not UTF-8 or UTF-16 text; save the file as UTF-8");
  }
  if (text.includes("\0"))
    throw new Refusal(source, "holds NUL bytes, so it is not UTF-8 or UTF-16 text; save it as UTF-8");
  return normalizeText(text);
}

/** The ASCII in a file of any encoding, to search it by. Without its NULs, UTF-16 reads as ASCII does. */
export function asciiOf(bytes: Buffer): string {
  return bytes.toString("latin1").replaceAll("\0", "");
}
