/** All that decides a run. */
export interface Witness {
  /** By source name. An input left out is 0. */
  readonly inputs: ReadonlyMap<string, bigint>;
  /** In the order made. A choice past the end is the allowed value nearest to 0. */
  readonly choices: readonly bigint[];
}
