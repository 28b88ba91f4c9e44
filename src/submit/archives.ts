// Looks into the archives that jobs bring along, in memory.
import { gunzipSync, inflateRawSync } from "node:zlib";
import { type Entry as ZipEntry, fromRandomAccessReader, RandomAccessReader, type ZipFile } from "yauzl";

export interface Entry {
  name: string;
  bytes: Buffer;
}

const TAR_BLOCK = 512;
const ZIP_END = Buffer.from("PK\x05\x06");
const ZIP_ENTRY = Buffer.from("PK\x01\x02");
const ZIP_START = Buffer.from("PK\x03\x04");
const [STORED, DEFLATED] = [0, 8];

// bzip2, xz, Zstandard, LZ4, compress, 7-Zip and RAR.
const OTHER_FORMATS = /^(425a683.|fd377a585a|28b52ffd|04224d18|1f9d|377abcaf|52617221)/;

/** A plan is made without promises. yauzl answers at once when its reader does, and any other answer is a failure. */
function atOnce<T>(ask: (answer: (error: Error | null, value: T) => void) => void): T {
  const answers: T[] = [];
  ask((error, value) => error ?? answers.push(value));
  if (answers[0] === undefined) throw new Error("unreadable entry");
  return answers[0];
}

function listZip(bytes: Buffer): { name: string; entry: ZipEntry; packed: Buffer }[] {
  const reader = new (class extends RandomAccessReader {})();
  reader.read = (target, offset, length, at, done) =>
    done(bytes.copy(target, offset, at, at + length) < length ? new Error("cut short") : null);
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const zip = atOnce<ZipFile>((answer) => fromRandomAccessReader(reader, bytes.length, options, answer));
  zip.on("error", () => undefined);
  return Array.from({ length: zip.entryCount }, () => {
    const entry = atOnce<ZipEntry>((answer) => zip.once("entry", (next) => answer(null, next)).readEntry());
    const { fileDataStart: start } = atOnce<{ fileDataStart: number }>((answer) =>
      zip.readLocalFileHeader(entry, { minimal: true }, answer),
    );
    return { name: entry.fileNameRaw.toString(), entry, packed: bytes.subarray(start, start + entry.compressedSize) };
  });
}

function* unzip(bytes: Buffer, maxOutputLength: number): Generator<Entry> {
  let listed: ReturnType<typeof listZip>;
  try {
    listed = listZip(bytes);
  } catch {
    // An executable archive has a script before its first entry, which its offsets may not count.
    listed = listZip(bytes.subarray(bytes.indexOf(ZIP_START)));
  }
  for (const { name, entry, packed } of listed) {
    const method = entry.compressionMethod;
    if (entry.isEncrypted() || (method !== STORED && method !== DEFLATED)) throw new Error("unreadable entry");
    yield { name, bytes: method === STORED ? packed : inflateRawSync(packed, { maxOutputLength }) };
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
  else if (bytes.subarray(0, 4).equals(ZIP_START) || (bytes.includes(ZIP_END) && bytes.includes(ZIP_ENTRY)))
    yield* unzip(bytes, maxBytes);
}
