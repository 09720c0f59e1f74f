/**
 * Random programs in the brace spelling, one statement a line. A program is spelt out by a tape of
 * numbers in which 0 is always the plainest option, so fast-check shrinks it by shrinking the tape.
 */
import fc from "fast-check";
import { max, min } from "../../server/src/semantics/integers";
import { execute } from "../../server/src/semantics/interpreter";
import { seededChooser } from "../../server/src/semantics/random";
import { finish } from "../../server/src/semantics/task";
import { parse } from "../../server/src/syntax/parser";

export interface Features {
  /** Declarations, cells, quantifiers and, with `procedures`, aliased arguments. */
  readonly arrays?: boolean;
  /** Calls, returns and recursion. */
  readonly procedures?: boolean;
}

export function randomPrograms(features: Features = {}): fc.Arbitrary<string> {
  const tapes = fc.array(fc.noBias(fc.nat(9999)), {
    maxLength: features.procedures ? 400 : 240,
    size: "max",
  });
  return fc.noBias(tapes).map((tape) => new Author(tape, features).program());
}

interface Place {
  readonly depth: number;
  readonly variables: readonly string[];
  readonly arrays: readonly string[];
  /** Counters of the loops around, which make good indices and are seldom assigned. */
  readonly counters: readonly string[];
  readonly inLoop?: boolean;
  readonly procedure?: string;
}

type Options<T> = readonly (readonly [weight: number, make: () => T])[];

const COMPARISONS = ["<", "<=", "==", "!=", ">", ">="];
const PROCEDURES = ["f", "g"];

class Author {
  private position = 0;
  /** Assertions to be worded once sample runs have shown the values of their subjects. */
  private readonly claims: { subject: string; style: number }[] = [];

  constructor(
    private readonly tape: readonly number[],
    private readonly features: Features,
  ) {}

  program(): string {
    const arrays = this.features.arrays ? ["a", "b"] : [];
    const place = { depth: 0, variables: ["x", "y", "z", "n"], arrays, counters: [] };
    const lines = place.variables.flatMap((variable) => this.opening(variable));
    for (const array of arrays) lines.push(`array ${array}[${this.pick(["6", "n", "n + 1"])}];`);
    if (this.features.procedures) {
      lines.push(...PROCEDURES.flatMap((name) => this.procedure(name, place)));
      lines.push(...this.statement(place), this.call(place, "y"));
    }
    do lines.push(...this.statement(place));
    while (this.position < this.tape.length);
    lines.push(this.claim(place));
    return this.calibrate(lines.join("\n") + "\n");
  }

  private opening(variable: string): string[] {
    const low = variable === "n" ? 0 : -3;
    return this.weighted([
      [4, () => [`${variable} := ${variable === "n" ? 3 + this.below(5) : this.constant()};`]],
      [2, () => [`${variable} := rand(${low}, ${1 + this.below(8)});`]],
      [2, () => [`assume(${variable} >= ${low});`]],
      [variable === "n" ? 0 : 2, () => []],
    ]);
  }

  private procedure(name: string, outer: Place): string[] {
    const arrays = this.features.arrays ? ["s", "t"] : [];
    const place = {
      depth: 1,
      variables: ["p", "q", "x", "n"],
      // A global array may be one of the arguments too.
      arrays: [...arrays, ...outer.arrays.slice(0, 1)],
      counters: [],
      procedure: name,
    };
    const body = [
      "int j = 0;",
      // Indexing tells the parser that a parameter is an array, and the guard ends most recursion.
      ...arrays.map((array) => `if (len(${array}) < 0) { ${array}[0] := 0; }`),
      `if (p <= 0) { return ${this.expression(place, 1)}; }`,
      ...this.statements(place),
      ...(this.below(3) < 2 ? [] : [this.call(place, "q"), this.claim(place)]),
      ...(this.below(6) < 5 ? [`return ${this.expression(place, 1)};`] : []),
    ];
    return braced(`proc ${name}(${["p", "q", ...arrays].join(", ")})`, body);
  }

  private statements(place: Place): string[] {
    return Array.from({ length: 1 + this.below(3) }, () => this.statement(place)).flat();
  }

  private block(outer: Place): string[] {
    const place = { ...outer, depth: outer.depth + 1 };
    if (this.below(8) < 7) return this.statements(place);
    if (place.arrays.length > 0 && this.below(3) === 2) {
      const arrays = ["c", ...place.arrays];
      return [`array c[${this.pick(["4", "n"])}];`, ...this.statements({ ...place, arrays })];
    }
    const hidden = this.pick(["z", "y", "w"]);
    const value = this.below(4) < 3 ? ` = ${this.constant()}` : "";
    const variables = [hidden, ...place.variables];
    return [`int ${hidden}${value};`, ...this.statements({ ...place, variables })];
  }

  private statement(place: Place): string[] {
    const nests = place.depth < 3 ? 3 - place.depth : 0;
    const target = this.pick(place.variables.filter((variable) => variable !== "n"));
    const hasArrays = place.arrays.length > 0;
    return this.weighted([
      [6, () => [`${target} := ${target} ${this.pick(["+", "-"])} ${this.atom(place)};`]],
      [6, () => [`${target} := ${this.expression(place, 2)};`]],
      [4, () => [this.claim(place)]],
      [1, () => [`${this.pick(["assert", "assume"])}(${this.condition(place, 1)});`]],
      [2 * nests, () => this.branch(place)],
      [2 * nests, () => this.loop(place)],
      [place.inLoop ? 2 : 1, () => [`if (${this.condition(place, 0)}) { ${this.jump(place)}; }`]],
      [hasArrays ? 5 : 0, () => [`${this.cell(place)} := ${this.expression(place, 1)};`]],
      [hasArrays ? nests : 0, () => this.sweep(place)],
      [this.features.procedures ? 4 : 0, () => [this.call(place, target)]],
    ]);
  }

  private jump(place: Place): string {
    if (place.inLoop && this.below(6) < 5) return this.pick(["break", "continue"]);
    return place.procedure && this.below(4) < 3 ? `return ${this.atom(place)}` : "halt";
  }

  private branch(place: Place): string[] {
    const lines = braced(`if (${this.condition(place, 1)})`, this.block(place));
    return this.below(2) ? [...lines.slice(0, -1), ...braced("} else", this.block(place))] : lines;
  }

  private loop(outer: Place): string[] {
    const i = counterAt(outer);
    const bound = this.pick(["n", "5", "3", "10", "n", "100"]);
    const stride = this.pick([1, 1, 1, 2, 3]);
    const place = { ...outer, inLoop: true };
    const counted = (): string[] => this.block({ ...place, counters: [i, ...outer.counters] });
    const up = `${i} := ${i} + ${stride}`;
    const down = `${i} := ${i} - ${stride}`;
    const from = (start: string, test: string, body: string[]): string[] => [
      `${i} := ${start};`,
      ...braced(`while (${test})`, body),
    ];
    return this.weighted([
      [3, () => from("0", `${i} < ${bound}`, [...counted(), `${up};`])],
      [2, () => from(bound, `${i} > 0`, [`${down};`, ...counted()])],
      [2, () => braced(`for (int ${i} = 0; ${i} <= ${bound}; ${up})`, counted())],
      [2, () => braced("while (rand() != 0)", this.block(place))],
      [1, () => braced(`while (${this.condition(outer, 1)})`, this.block(place))],
      [
        1,
        () => [`${i} := 0;`, ...braced("do", [`${up};`, ...counted()]), `while (${i} < ${bound});`],
      ],
    ]);
  }

  /** A pass over an array, with a claim on its cells that is right or nearly so. */
  private sweep(outer: Place): string[] {
    const i = counterAt(outer);
    const [a, b] = [this.pick(outer.arrays), this.pick(outer.arrays)];
    const x = this.pick(outer.variables.filter((variable) => variable !== "n"));
    const [body, claim] = this.pick([
      [`${a}[${i}] := ${x};`, `${a}[k] == ${x}`],
      [`${a}[${i}] := 2 * ${i};`, `${a}[k] >= k`],
      [`${a}[${i}] := ${b}[${i}];`, `${a}[k] == ${b}[k]`],
      [`if (${a}[${i}] > ${x}) { ${x} := ${a}[${i}]; }`, `${a}[k] <= ${x}`],
      [`if (${a}[${i}] == ${x}) { break; }`, `${a}[k] != ${x}`],
    ]);
    const place = { ...outer, depth: 3, counters: [i], inLoop: true };
    const extra = this.below(4) < 3 ? [] : this.statement(place);
    const test = `${i} < len(${a}) && ${i} < len(${b})`;
    const quantifier = this.pick(["forall", "forall", "forall", "exists"]);
    return [
      `${i} := ${this.pick([0, 0, 0, 1])};`,
      ...braced(`while (${test})`, [body, ...extra, `${i} := ${i} + 1;`]),
      `${this.pick(["assert", "assert", "assume"])}(${quantifier} k in 0..${i} - 1: ${claim});`,
    ];
  }

  private call(place: Place, target: string): string {
    const first = place.procedure ? "p - 1" : this.pick(["1", "2", "n", this.atom(place)]);
    const arrays = place.arrays.slice(0, 2).map(() => this.pick(place.arrays));
    const args = [first, this.expression(place, 1), ...arrays].join(", ");
    return `${this.below(4) < 3 ? `${target} :=` : "call"} ${this.pick(PROCEDURES)}(${args});`;
  }

  private condition(place: Place, depth: number): string {
    const part = (): string => this.condition(place, depth - 1);
    const comparison = (left: string, right: string): string =>
      `${left} ${this.pick(COMPARISONS)} ${right}`;
    const nests = depth > 0 ? 1 : 0;
    return this.weighted([
      [6, () => comparison(this.variable(place), this.atom(place))],
      [3, () => comparison(this.expression(place, 1), this.expression(place, 1))],
      [1, () => comparison(`${this.variable(place)} % ${2 + this.below(3)}`, `${this.below(2)}`)],
      [1, () => "rand() != 0"],
      [3 * nests, () => `(${part()} ${this.pick(["&&", "||"])} ${part()})`],
      [nests, () => `!(${part()})`],
      [nests * Math.sign(place.arrays.length), () => this.quantified(place)],
    ]);
  }

  private quantified(place: Place): string {
    const array = this.pick(place.arrays);
    const range = `${this.pick(["0", "1"])}..${this.pick([`len(${array}) - 1`, "2", "n - 1"])}`;
    const body = `${array}[k] ${this.pick(COMPARISONS)} ${this.pick(["k", this.atom(place)])}`;
    return `(${this.pick(["forall", "exists"])} k in ${range}: ${body})`;
  }

  private expression(place: Place, depth: number): string {
    if (depth === 0) return this.atom(place);
    const part = (): string => this.expression(place, depth - 1);
    const divisor = (): string => (this.below(4) < 3 ? this.pick(["2", "3", "-2", "5"]) : part());
    return this.weighted([
      [5, () => this.atom(place)],
      [6, () => `(${part()} ${this.pick(["+", "-"])} ${part()})`],
      [2, () => `(${this.constant()} * ${part()})`],
      [1, () => `(${part()} * ${part()})`],
      [2, () => `(${part()} ${this.pick(["/", "%"])} ${divisor()})`],
      [1, () => `-(${part()})`],
      [1, () => this.pick(["rand(0, 1)", "rand(-2, 3)", "rand()", `rand(0, ${this.atom(place)})`])],
      [4 * Math.sign(place.arrays.length), () => this.cell(place)],
      [Math.sign(place.arrays.length), () => `len(${this.pick(place.arrays)})`],
    ]);
  }

  private cell(place: Place): string {
    const array = this.pick(place.arrays);
    const near = place.counters.flatMap((i) => [`${i} % len(${array})`, i]);
    return `${array}[${this.pick(["0", "1", `len(${array}) - 1`, ...near, ...near, "n / 2"])}]`;
  }

  private atom(place: Place): string {
    return this.below(2) ? this.variable(place) : this.constant();
  }

  private variable(place: Place): string {
    return this.pick([...place.variables, ...place.counters]);
  }

  private constant(): string {
    return `${this.pick([1, 0, 2, 1, -1, 3, 0, 4, -2, 5, 7, 10, -7, 50])}`;
  }

  private claim(place: Place): string {
    const [x, y] = [this.variable(place), this.variable(place)];
    const cells = place.arrays.map((array) => `${array}[0]`);
    const subject = this.pick([x, x, `${x} - ${y}`, `${x} + ${y}`, `${x} - 2 * ${y}`, ...cells]);
    return `print(${this.claims.push({ subject, style: this.below(8) }) - 1}, ${subject});`;
  }

  /** Words each claim to fit a few sample runs, so that it is true or only just false. */
  private calibrate(draft: string): string {
    const program = parse(draft);
    const samples = this.claims.map((): bigint[] => []);
    const print = ([claim, value]: readonly bigint[]) => void samples[Number(claim)].push(value);
    for (let seed = 0; seed < 6; seed++) {
      finish(execute(program, { chooser: seededChooser(seed), stepLimit: 1000, print }));
    }
    return draft.replace(/print\((\d+), .*\);/g, (_line, claim: string) => {
      const { subject, style } = this.claims[Number(claim)];
      const values = samples[Number(claim)].filter((value) => `${value}`.length < 25);
      return `assert(${wordClaim(subject, style, values.length > 0 ? values : [0n])});`;
    });
  }

  private weighted<T>(options: Options<T>): T {
    let drawn = this.below(options.reduce((total, [weight]) => total + weight, 0));
    return options.find(([weight]) => (drawn -= weight) < 0)![1]();
  }

  private pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  private below(count: number): number {
    return (this.tape[this.position++] ?? 0) % count;
  }
}

function wordClaim(subject: string, style: number, values: readonly bigint[]): string {
  const [low, high] = [values.reduce(min), values.reduce(max)];
  const parities = new Set(values.map((value) => value % 2n));
  if (style === 0 && low === high) return `${subject} == ${low}`;
  if (style === 1 && parities.size === 1) return `(${subject}) % 2 == ${low % 2n}`;
  if (style === 2) return `${subject} != ${high + 1n}`;
  if (style === 3 && low < high) return `${subject} < ${high}`;
  if (style === 4) return `${low} <= ${subject} && ${subject} <= ${high}`;
  return style % 2 ? `${subject} <= ${high}` : `${subject} >= ${low}`;
}

function counterAt(place: Place): string {
  return ["i", "j", "m", "h"][place.depth];
}

function braced(header: string, body: readonly string[]): string[] {
  return [`${header} {`, ...body.map((line) => `  ${line}`), "}"];
}
