/** For `fc.assert`. `PROPERTY_RUNS` and `PROPERTY_SEED` turn a test into a longer hunt. */
export function propertySettings(runs: number): { numRuns: number; seed: number } {
  const { PROPERTY_RUNS, PROPERTY_SEED } = process.env;
  return { numRuns: Number(PROPERTY_RUNS ?? runs), seed: Number(PROPERTY_SEED ?? 1) };
}
