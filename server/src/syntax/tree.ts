/**
 * The core tree. Every spelling ends here, and nothing after `syntax/` knows about dialects.
 *
 * Statements are made anew by each parse: one object for each occurrence, with absolute offsets.
 * Expressions and conditions are shared between equal pieces of text, so their offsets count from
 * the `origin` of the statement that holds them, and they must never be mutated.
 */
import type { Scope, Variable } from "./variables";

export interface Program {
  readonly text: string;
  /** The main program, out of any wrapper. Its variables are global, so it has no `locals`. */
  readonly body: Block;
  /** In source order. */
  readonly procedures: ReadonlyMap<string, Procedure>;
  readonly comments: readonly Span[];
  readonly errors: readonly Problem[];
  readonly warnings: readonly Problem[];
  /** Set when an opener or closer is missing: from this offset on, the nesting is a guess. */
  readonly guessedFrom?: number;
}

/** UTF-16 offsets; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Problem extends Span {
  readonly code: string;
  readonly message: string;
  readonly related?: readonly (Span & { readonly message: string })[];
  readonly fixes?: readonly Fix[];
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

export interface Edit extends Span {
  readonly text: string;
}

/**
 * What a piece of tree says, apart from where it stands. Two statements with the same `Content`
 * object have the same structure and variables, and an untouched statement keeps its object from
 * one parse to the next. Caches are keyed on it. No result may depend on the value of `id`.
 */
export interface Content {
  readonly id: number;
}

export interface Procedure extends Span {
  readonly name: string;
  readonly nameSpan: Span;
  /** From the keyword to the end of the parameter list. */
  readonly header: Span;
  /** With absolute offsets. */
  readonly parameters: readonly Parameter[];
  readonly body: Block;
  /** Covers the name, the parameters and the body. */
  readonly content: Content;
}

export interface Parameter extends Name {
  readonly isArray: boolean;
}

export type Statement =
  | Assign
  | AssignCell
  | Declare
  | DeclareArray
  | Assume
  | Assert
  | Print
  | Skip
  | Jump
  | Call
  | Return
  | If
  | While
  | Block
  | Broken;

interface StatementBase extends Span {
  /** Add this to the offsets of the statement's own names, expressions and conditions. */
  readonly origin: number;
  readonly content: Content;
  /** The declarations in force just before the statement. */
  readonly scope: Scope;
  /** The label that the author wrote, as in `[x := 1]^3`. */
  readonly label?: number;
  /** Set on what a spelling implies and the text doesn't hold, like the step of `for … to`. */
  readonly implied?: true;
}

export interface Assign extends StatementBase {
  readonly kind: "assign";
  readonly target: Name;
  readonly value: Expression;
  /** Set for `int x = e`. */
  readonly declares?: true;
}

/** Evaluates the index, then the value, and then checks the bounds of `target`. */
export interface AssignCell extends StatementBase {
  readonly kind: "assignCell";
  readonly target: Cell;
  readonly value: Expression;
}

/** `int x;` makes the variable as if never assigned. */
export interface Declare extends StatementBase {
  readonly kind: "declare";
  readonly target: Name;
}

/** Makes a new array of arbitrary cells. Until its declaration has run, an array has no cells. */
export interface DeclareArray extends StatementBase {
  readonly kind: "declareArray";
  readonly target: Name;
  readonly length: Expression;
}

export interface Assume extends StatementBase {
  readonly kind: "assume";
  readonly condition: Condition;
}

export interface Assert extends StatementBase {
  readonly kind: "assert";
  readonly condition: Condition;
}

export interface Print extends StatementBase {
  readonly kind: "print";
  /** Empty for `print_all`. */
  readonly values: readonly Expression[];
}

export interface Skip extends StatementBase {
  readonly kind: "skip";
}

export interface Jump extends StatementBase {
  readonly kind: "break" | "continue" | "halt";
}

/** The procedure exists and the arguments fit it: any other call is `Broken`. */
export interface Call extends StatementBase {
  readonly kind: "call";
  readonly target?: Name;
  readonly procedure: string;
  readonly procedureSpan: Span;
  readonly args: readonly (Expression | ArrayArgument)[];
}

export interface ArrayArgument extends Name {
  readonly kind: "array";
}

/** Only in procedures. When a caller wants a value and none is returned, it is one choice. */
export interface Return extends StatementBase {
  readonly kind: "return";
  readonly value?: Expression;
}

export interface If extends StatementBase {
  readonly kind: "if";
  /** Absolute, like `header`. */
  readonly keyword: Span;
  /** From the keyword to the end of the test, with its `then` or `{`. */
  readonly header: Span;
  readonly condition: Condition;
  readonly thenBranch: Block;
  /** Empty when there is no `else`. */
  readonly elseBranch: Block;
}

/** `repeat S until b` is `while (true) S` with the step `if (b) break`. */
export interface While extends StatementBase {
  readonly kind: "while";
  /** Absolute, like `header`. */
  readonly keyword: Span;
  /** From the keyword to the end of the test, with its `do` or `{`. */
  readonly header: Span;
  readonly condition: Condition;
  readonly body: Block;
  /** Runs after the body and after `continue`. Empty for a plain `while`. */
  readonly step: Block;
}

/** A sequence. It has no program point or label of its own. */
export interface Block extends StatementBase {
  readonly kind: "block";
  readonly statements: readonly Statement[];
  /** The variables and arrays that the block declares, and that end with it. */
  readonly locals: readonly Variable[];
}

/** Text that can't be read. It may do anything to what it names. */
export interface Broken extends StatementBase {
  readonly kind: "broken";
  readonly names: readonly Name[];
  /** Whether it may be meant to leave its loop or procedure. */
  readonly mayJump: boolean;
}

/** One mention of a variable or an array. */
export interface Name extends Span {
  readonly variable: Variable;
}

export type Expression = Literal | Read | Negation | Arithmetic | Random | Cell | Length;

export type ArithmeticOp = "+" | "-" | "*" | "/" | "%";

/** A minus sign directly before digits is part of the literal. */
export interface Literal extends Span {
  readonly kind: "literal";
  readonly value: bigint;
}

export interface Read extends Name {
  readonly kind: "variable";
}

export interface Negation extends Span {
  readonly kind: "negation";
  readonly operand: Expression;
}

export interface Arithmetic extends Span {
  readonly kind: "arithmetic";
  readonly op: ArithmeticOp;
  readonly operator: Span;
  readonly left: Expression;
  readonly right: Expression;
}

/** One choice. The conditions `*` and `?` are `rand() != 0`. */
export interface Random extends Span {
  readonly kind: "random";
  readonly range?: { readonly low: Expression; readonly high: Expression };
}

export interface Cell extends Span {
  readonly kind: "cell";
  readonly array: Name;
  readonly index: Expression;
}

export interface Length extends Span {
  readonly kind: "length";
  readonly array: Name;
}

export type Condition = Truth | Comparison | Not | Logical | Quantified | Unreadable;

export type ComparisonOp = "==" | "!=" | "<" | "<=" | ">" | ">=";

export interface Truth extends Span {
  readonly kind: "truth";
  readonly value: boolean;
}

/** A chain is a conjunction whose comparisons share the middle operand's node. */
export interface Comparison extends Span {
  readonly kind: "comparison";
  readonly op: ComparisonOp;
  readonly operator: Span;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Not extends Span {
  readonly kind: "not";
  readonly operand: Condition;
}

export interface Logical extends Span {
  readonly kind: "logical";
  readonly op: "&&" | "||";
  readonly operator: Span;
  readonly left: Condition;
  readonly right: Condition;
}

/**
 * Evaluates `low` and `high` once, then the body upward from `low` until the answer is known.
 * `bound` is a variable of its own, distinct from any that is in scope.
 */
export interface Quantified extends Span {
  readonly kind: "quantified";
  readonly quantifier: "forall" | "exists";
  readonly bound: Name;
  readonly low: Expression;
  readonly high: Expression;
  readonly body: Condition;
}

/** The test of an `if` or a loop that can't be read. It may go either way. */
export interface Unreadable extends Span {
  readonly kind: "unreadable";
  readonly names: readonly Name[];
}
