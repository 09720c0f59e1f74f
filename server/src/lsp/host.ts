/** What differs between Node and a browser worker. */
export interface Host {
  /** Throws or rejects with the cause. A host that can answer at once should. */
  readFile(uri: string): string | Promise<string>;
  /** Many clients watch no files, and none does outside its folders. Gives the way to stop watching. */
  watchFile?(uri: string, onChange: () => void): () => void;
}
