export interface Explanation {
  /** For the manual, in Markdown. */
  meaning: string;
  /** For status, unless the evidence gives a better one. It may have the placeholders of `../placeholders.ts`. */
  remedy: string;
}

/** A section of docs/reference/troubleshooting.md. */
export interface Subject {
  title: string;
  note?: string;
  reasons: Record<string, Explanation>;
}
