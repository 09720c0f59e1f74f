/** An SMT-LIB script in the making. No text of the user's gets into it but as a plain symbol. */
import { sourceName } from "../../syntax/variables";

export type Term = string;
export type Sort = "Int" | "Bool" | "(Array Int Int)";

/** Some lines of the script. Those that introduce a `symbol` are left out if nothing needs it. */
interface Entry {
  readonly text: string;
  readonly symbol?: string;
}

export class Script {
  conditionCount = 0;
  private readonly entries: Entry[] = [];
  private readonly uses = new Map<string, number>();

  /** A symbol like `x@2`, distinct from all others and from the words of SMT-LIB. */
  symbol(hint: string): string {
    const stem = sourceName(hint)
      .replace(/\)$/, "")
      .replace(/\W/g, "_")
      .replace(/^(?=\d)/, "_");
    const use = this.uses.get(stem) ?? 0;
    this.uses.set(stem, use + 1);
    return `${stem}@${use}`;
  }

  /** An arbitrary value, or an arbitrary function of the integers `indices`. */
  declare(hint: string, sort: Sort, indices: readonly Term[] = []): Term {
    const name = this.symbol(hint);
    const text = `(declare-fun ${name} (${indices.map(() => "Int").join(" ")}) ${sort})`;
    this.entries.push({ text, symbol: name });
    return apply(name, ...indices);
  }

  /** Names a term, so that using it twice does not double the script. */
  define(hint: string, sort: Sort, term: Term): Term {
    return term.startsWith("(") ? this.defineFunction(hint, [], sort, term) : term;
  }

  defineFunction(
    hint: string,
    parameters: readonly (readonly [string, Sort])[],
    sort: Sort,
    body: Term,
    title?: string,
  ): string {
    const name = this.symbol(hint);
    const list = parameters.map(([parameter, kind]) => `(${parameter} ${kind})`).join(" ");
    const text = `(define-fun ${name} (${list}) ${sort} ${body})`;
    this.entries.push({ text: title ? `${comment(title)}\n${text}` : text, symbol: name });
    return name;
  }

  /** One verification condition, which is `unsat` when `premise` implies `goal`. */
  prove(title: string, premise: Term, goal: Term): void {
    this.conditionCount++;
    const claim = `(assert ${and(premise, not(goal))})`;
    this.entries.push({ text: `\n${comment(title)}\n(push 1)\n${claim}\n(check-sat)\n(pop 1)\n` });
  }

  note(text: string): void {
    this.entries.push({ text: `\n${comment(text)}` });
  }

  toString(): string {
    const needed = new Set<string>();
    const kept = this.entries.toReversed().filter(({ text, symbol }) => {
      if (symbol !== undefined && !needed.has(symbol)) return false;
      for (const [used] of text.matchAll(/\b\w+@\d+/g)) needed.add(used);
      return true;
    });
    const lines = kept.reverse().map(({ text }) => text);
    return lines.join("\n").replaceAll("\n\n\n", "\n\n").trim();
  }
}

export function comment(text: string): string {
  return `; ${text.replace(/[^ -~]/g, "?")}`;
}

export function apply(operator: string, ...operands: readonly Term[]): Term {
  return operands.length === 0 ? operator : `(${operator} ${operands.join(" ")})`;
}

export function numeral(value: bigint): Term {
  return value < 0n ? `(- ${-value})` : `${value}`;
}

export function and(...parts: readonly Term[]): Term {
  return connect("and", "true", "false", parts);
}

export function or(...parts: readonly Term[]): Term {
  return connect("or", "false", "true", parts);
}

export function not(term: Term): Term {
  return term === "true" ? "false" : term === "false" ? "true" : apply("not", term);
}

export function implies(premise: Term, conclusion: Term): Term {
  return premise === "true" || conclusion === "true"
    ? conclusion
    : apply("=>", premise, conclusion);
}

function connect(operator: string, neutral: Term, absorbing: Term, all: readonly Term[]): Term {
  const parts = all.filter((part) => part !== neutral);
  if (parts.includes(absorbing)) return absorbing;
  if (parts.length <= 1) return parts[0] ?? neutral;
  const opening = `(${operator} `;
  const flat = parts.map((part) =>
    part.startsWith(opening) ? part.slice(opening.length, -1) : part,
  );
  return `${opening}${flat.join(" ")})`;
}
