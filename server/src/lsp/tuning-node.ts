import { setFlagsFromString } from "node:v8";

/**
 * Node 20 optimizes warm functions so eagerly that, in a run of a second, compiling takes more
 * processor time than the analysis. This waits for the hot ones. Later versions lack the flag.
 */
export function optimizeOnlyHotCode(): void {
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=1000000");
}

/** V8 sees that the first tree lives long, and would put each keystroke's tree in old memory too. */
export function expectShortLivedTrees(): void {
  setFlagsFromString("--no-allocation-site-pretenuring");
}
