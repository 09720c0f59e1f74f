/** The meaning of the names in one item. */
import { quote, replacement, syntaxError } from "../problems";
import type { Item } from "../reading/items";
import { tokensIn } from "../reading/scanner";
import type { Fix, Name, Problem, Span } from "../tree";
import { isGlobal, localVariable, resolveName, type Scope, type Variable } from "../variables";
import { BUILTINS, closestWord, KEYWORDS, RESERVED, type Builtin } from "../words";
import type { Facts } from "./facts";
import type { Signature } from "./parameters";

/** Thrown for text that fits the grammar and still has no meaning here. */
export class Refusal extends Error {
  readonly problem: Problem;
  /** The name that the file lacks, if that is the cause. It is reported once. */
  missing?: string;

  constructor(where: Span, message: string, ...fixes: Fix[]) {
    super(message);
    this.problem = syntaxError(where, message, ...fixes);
  }
}

/** An array's owner is marked, so that a variable is never an array here and an integer there. */
export function declaredVariable(name: string, owner: string, isArray: boolean): Variable {
  return localVariable(name, isArray ? `${owner}[]` : owner);
}

export class Names {
  /** What the names turned out to be, other than global integers. */
  readonly findings: string[] = [];

  constructor(
    readonly item: Item,
    public scope: Scope,
    private readonly facts: Facts,
  ) {}

  integer(span: Span): Name {
    const name = this.name(span);
    if (!this.isArray(name.variable)) return name;
    const text = this.item.nameAt(span);
    throw new Refusal(
      span,
      `${quote(text)} is an array, and an integer is needed here: write ${quote(`${text}[i]`)} for a cell or ${quote(`len(${text})`)} for its length.`,
    );
  }

  array(span: Span): Name {
    const name = this.name(span);
    if (this.isArray(name.variable)) return name;
    const text = this.item.nameAt(span);
    const refusal = new Refusal(
      span,
      `${quote(text)} is not declared as an array here: write ${quote(`array ${text}[n];`)} first, with its length for \`n\`.`,
    );
    refusal.missing = text;
    throw refusal;
  }

  /** Brings a new variable into scope. Without an owner it is global. */
  declare(span: Span, owner: string | undefined, isArray: boolean): Name {
    if (owner !== undefined) {
      const text = this.item.nameAt(span);
      const variable = declaredVariable(text, owner, isArray);
      if (resolveName(this.scope, text) !== variable) this.scope = { variable, outer: this.scope };
    }
    return isArray ? this.array(span) : this.integer(span);
  }

  /** What a word such as `true` or `input` means, unless it is a variable. */
  builtin(span: Span): Builtin | undefined {
    const text = this.item.nameAt(span);
    const builtin = BUILTINS.get(text.toLowerCase());
    if (!builtin || resolveName(this.scope, text) !== text) return undefined;
    return this.ask(text).takenWords.has(text) ? undefined : builtin;
  }

  procedure(span: Span): Signature | undefined {
    const text = this.item.nameAt(span);
    return this.ask(text).procedures.get(text);
  }

  unknownProcedure(span: Span): Refusal {
    const text = this.item.nameAt(span);
    const known = [
      ...this.facts.procedures.keys(),
      "assert",
      "assume",
      "print",
      "rand",
      "len",
      "while",
      "if",
      "return",
    ];
    const meant = closestWord(text, known);
    const refusal = meant
      ? new Refusal(
          span,
          `There is no procedure ${quote(text)}. Did you mean \`${meant}\`?`,
          replacement(span, meant),
        )
      : new Refusal(
          span,
          `There is no procedure ${quote(text)}. Define it with ${quote(`proc ${text}(…) { … }`)}.`,
        );
    if (!meant) refusal.missing = text;
    return refusal;
  }

  /** Every word in the span that may be a variable. */
  within(span: Span): Name[] {
    const tokens = tokensIn(this.item.piece).filter(
      ({ start, end }) => start >= span.start && end <= span.end,
    );
    const leads =
      KEYWORDS.has(tokens[0]?.shape) && !/^[-+*:]?=$|^\+\+|^--|^\[/.test(tokens[1]?.text ?? "");
    return tokens
      .slice(leads ? 1 : 0)
      .filter(
        (token) => token.kind === "word" && !RESERVED.has(token.shape) && !this.builtin(token),
      )
      .map((token) => this.name(token));
  }

  private name({ start, end }: Span): Name {
    const text = this.item.nameAt({ start, end });
    const variable = resolveName(this.scope, text);
    if (variable !== text) this.findings.push(variable);
    return { variable, start, end };
  }

  private isArray(variable: Variable): boolean {
    return isGlobal(variable) ? this.ask(variable).arrays.has(variable) : variable.endsWith("[]");
  }

  private ask(name: string): Facts {
    const description = this.facts.descriptions.get(name);
    if (description) this.findings.push(description);
    return this.facts;
  }
}
