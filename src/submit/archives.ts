// Looks into the archives that jobs bring along, in memory.
import { gunzipSync, inflateRawSync } from "node:zlib";

export interface Entry {
  name: string;
  bytes: Buffer;
}

const TAR_BLOCK = 512;
const ZIP_END = Buffer.from("PK\x05\x06");
const ZIP_ENTRY = Buffer.from("PK\x01\x02");
const [STORED, DEFLATED] = [0, 8];

// bzip2, xz, Zstandard, LZ4, compress, 7-Zip and RAR.
const OTHER_FORMATS = /^(425a683.|fd377a585a|28b52ffd|04224d18|1f9d|377abcaf|52617221)/;

function* unzip(zip: Buffer, maxOutputLength: number): Generator<Entry> {
  const end = zip.lastIndexOf(ZIP_END);
  // Counted from the end, because an executable archive has a script before its first entry.
  let at = end - zip.readUInt32LE(end + 12);
  const shift = at - zip.readUInt32LE(end + 16);
  while (at < end) {
    const [isEncrypted, method] = [zip.readUInt16LE(at + 8) & 1, zip.readUInt16LE(at + 10)];
    if (zip.indexOf(ZIP_ENTRY, at) !== at || isEncrypted || (method !== STORED && method !== DEFLATED))
      throw new Error("unreadable entry");
    const header = shift + zip.readUInt32LE(at + 42);
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    const packed = zip.subarray(start, start + zip.readUInt32LE(at + 20));
    const nameEnd = at + 46 + zip.readUInt16LE(at + 28);
    yield {
      name: zip.toString("utf8", at + 46, nameEnd),
      bytes: method === STORED ? packed : inflateRawSync(packed, { maxOutputLength }),
    };
    at = nameEnd + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
}

function* untar(tar: Buffer): Generator<Entry> {
  for (let at = 0; tar[at];) {
    const size = Number.parseInt(tar.toString("latin1", at + 124, at + 136), 8);
    if (!(size >= 0)) throw new Error("unreadable entry");
    const name = tar.toString("utf8", at, at + 100).replace(/\0.*/s, "");
    yield { name, bytes: tar.subarray(at + TAR_BLOCK, at + TAR_BLOCK + size) };
    at += TAR_BLOCK * (1 + Math.ceil(size / TAR_BLOCK));
  }
}

/** Nothing, for a file that is no archive. Throws if it cannot be read, or an entry inflates beyond `maxBytes`. */
export function* entriesOf({ name, bytes }: Entry, maxBytes: number): Generator<Entry> {
  const start = bytes.toString("hex", 0, 8);
  if (OTHER_FORMATS.test(start)) throw new Error("unreadable format");
  if (start.startsWith("1f8b"))
    yield { name: name.replace(/\.gz$/, ""), bytes: gunzipSync(bytes, { maxOutputLength: maxBytes }) };
  else if (bytes.toString("latin1", 257, 262) === "ustar") yield* untar(bytes);
  else if (start.startsWith("504b0304") || (bytes.includes(ZIP_END) && bytes.includes(ZIP_ENTRY)))
    yield* unzip(bytes, maxBytes);
}
