// Cuts a JSON array of objects into its items as its bytes arrive, so that a long list is never held as text.
const [QUOTE, BACKSLASH, COMMA] = Buffer.from('"\\,');
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from("[]{}");
const SPACE = 0x20;

export class ListSplitter {
  /** Of the item that is under way, or else since the last one. */
  pendingBytes = 0;
  #pending: Buffer[] = [];
  #place: "before" | "inside" | "after" | "astray" = "before";
  #depth = 0;
  #isInString = false;
  #isEscaped = false;

  /** It has been one array of objects, to its end. */
  get isWhole(): boolean {
    return this.#place === "after";
  }

  /** The text of each item that ends in this chunk. */
  push(chunk: Buffer): string[] {
    const items: string[] = [];
    let from = 0;
    this.pendingBytes += chunk.length;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at] ?? 0;
      if (this.#depth === 0) {
        this.#readBetweenItems(byte);
        from = at;
      } else if (this.#endsItem(byte)) {
        items.push(Buffer.concat([...this.#pending, chunk.subarray(from, at + 1)]).toString());
        [this.#pending, this.pendingBytes] = [[], chunk.length - at - 1];
      }
    }
    if (this.#depth > 0) this.#pending.push(chunk.subarray(from));
    return items;
  }

  #readBetweenItems(byte: number): void {
    if (byte <= SPACE || (this.#place === "inside" && byte === COMMA)) return;
    if (this.#place === "before" && byte === OPEN_LIST) this.#place = "inside";
    else if (this.#place === "inside" && byte === CLOSE_LIST) this.#place = "after";
    else if (this.#place === "inside" && byte === OPEN_OBJECT) this.#depth = 1;
    else this.#place = "astray";
  }

  #endsItem(byte: number): boolean {
    if (this.#isEscaped) this.#isEscaped = false;
    else if (byte === QUOTE) this.#isInString = !this.#isInString;
    else if (this.#isInString) this.#isEscaped = byte === BACKSLASH;
    else if (byte === OPEN_OBJECT) this.#depth++;
    else if (byte === CLOSE_OBJECT) this.#depth--;
    return this.#depth === 0;
  }
}
