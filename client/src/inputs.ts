export interface ParsedInputs {
  /** Decimal integers by name. */
  readonly inputs?: Readonly<Record<string, string>>;
  readonly problem?: string;
}

const INPUT = /^([\p{L}_][\p{L}\p{M}\p{N}_']*)=(-?\d+)$/u;

/** Reads `n = 3, x = -1`. Spaces and semicolons separate too, and `:=` is `=`. */
export function parseInputs(text: string): ParsedInputs {
  const parts = text
    .replaceAll("−", "-")
    .replace(/\s*:?=\s*/g, "=")
    .split(/[\s,;]+/)
    .filter((part) => part !== "");
  const inputs = new Map<string, string>();
  for (const part of parts) {
    const [, name, value] = INPUT.exec(part) ?? [];
    if (!name) return { problem: `"${part}" is not a name and an integer, such as n = 3.` };
    if (inputs.has(name)) return { problem: `${name} is given twice.` };
    inputs.set(name, value);
  }
  return { inputs: Object.fromEntries(inputs) };
}
