/** Runs while.ohm on a piece. Nothing else knows Ohm. */
/* eslint-disable @typescript-eslint/no-unused-vars -- Ohm wants a parameter for each child. */
import type { Node } from "ohm-js";
import type { Span } from "../tree";
import grammar from "../while.ohm-bundle";
import type { Action, CallTerm, Formal, Head, Infix, InfixOp, Mark } from "./phrases";
import type { Phrase, PrefixOp, Term } from "./phrases";
import { applyPrecedence, type Operand, type Operator } from "./precedence";

/** Where the grammar got stuck, and the tokens that would have let it go on. */
export interface Failure {
  readonly at: number;
  readonly expected: readonly string[];
}

export function match(shape: string): Phrase[] | undefined {
  const result = grammar.match(shape);
  return result.succeeded() ? (semantics(result) as Operations).phrases() : undefined;
}

export function explain(shape: string): Failure {
  const failed = grammar.match(shape) as unknown as FailedMatch;
  return {
    at: failed.getRightmostFailurePosition(),
    expected: failed.getRightmostFailures().map((failure) => failure.getText()),
  };
}

interface FailedMatch {
  getRightmostFailurePosition(): number;
  getRightmostFailures(): { getText(): string }[];
}

interface Operations {
  phrases(): Phrase[];
  phrase(): Phrase;
  actions(): Action[];
  term(): Term;
  operand(): Operand;
}

const of = (node: Node): Operations => node as unknown as Operations;
const term = (node: Node): Term => of(node).term();
const optionalTerm = (node: Node): Term | undefined => node.children.map(term)[0];
const actions = (node: Node): Action[] => of(node).actions();
const isPresent = (node: Node): boolean => node.numChildren > 0;

/** Ohm counts the spaces before an absent last part as matched. */
function span(node: Node): Span {
  const { startIdx: start, contents } = node.source;
  return { start, end: start + contents.trimEnd().length };
}

/** The elements of a `ListOf`, which may be the only one of a rule or stand in its parentheses. */
function elements(node: Node): Node[] {
  if (/^(Nonempty)?ListOf$/.test(node.ctorName)) return node.asIteration().children;
  return elements(node.child(node.numChildren === 1 ? 0 : 1));
}

// prettier-ignore
const OPERATORS: Readonly<Record<string, InfixOp | PrefixOp>> = {
  or: "||", and: "&&", nand: "nand", not: "!",
  equal: "==", unequal: "!=", atMost: "<=", atLeast: ">=", less: "<", greater: ">",
  plus: "+", minus: "-", times: "*", over: "/", modulo: "%",
};

function operator<Op extends InfixOp | PrefixOp>(node: Node): Operator<Op> {
  const op = OPERATORS[node.ctorName] as Op | undefined;
  return op ? { op, ...span(node) } : operator(node.child(0));
}

function infix(left: Term, { op, ...operator }: Operator<InfixOp>, right: Term): Infix {
  const start = Math.min(left.start, right.start);
  return { kind: "infix", op, operator, left, right, start, end: Math.max(left.end, right.end) };
}

function increment(where: Span, target: Term, sign: Span, isUpward: boolean): Action {
  const one: Term = { kind: "constant", value: 1n, ...sign };
  const value = infix(target, { op: isUpward ? "+" : "-", ...sign }, one);
  return { kind: "assign", target, value, ...where };
}

/** Gives each name of a list its own statement; the first and the last share the list's edges. */
function spread(whole: Span, parts: readonly Action[]): Action[] {
  return parts.map((part, index) => ({
    ...part,
    start: index === 0 ? whole.start : part.start,
    end: index === parts.length - 1 ? whole.end : part.end,
  }));
}

function formals(list: Node, mode: string): Formal[] {
  if (list.ctorName === "Parameters_void") return [];
  return elements(list).map((parameter) => {
    const [modes] = parameter.children;
    if (isPresent(modes)) mode = modes.child(0).sourceString;
    const name = parameter.children.find((child) => child.ctorName === "name") ?? parameter;
    const isArray = /\[|^array\s+\w/.test(parameter.sourceString);
    return { ...span(name), isArray, isResult: mode === "res" };
  });
}

const HEADS: Readonly<Record<string, Head["kind"]>> = { while: "loop", if: "if", until: "until" };
const CLOSERS: Readonly<Record<string, Mark["kind"]>> = {
  loopCloser: "od",
  branchCloser: "fi",
  plainCloser: "end",
};

const semantics = grammar.createSemantics();

semantics.addOperation<Phrase[]>("phrases", {
  Piece: (phrases) => phrases.children.map((phrase) => of(phrase).phrase()),
});

semantics.addOperation<Phrase>("phrase", {
  Simple_plain(action) {
    return { kind: "simple", actions: actions(action), ...span(this) };
  },
  Simple_labelled(_open, action, _semicolon, _close, label) {
    const whole = span(this);
    const [number] = label.children.map(span);
    return { kind: "simple", actions: spread(whole, actions(action)), label: number, ...whole };
  },
  Head_test(word, test) {
    const kind = HEADS[word.sourceString] ?? "elif";
    return { kind, keyword: span(word), test: term(test), ...span(this) };
  },
  Head_for(word, _open, setup, _first, test, second, step, _close) {
    return {
      kind: "loop",
      keyword: span(word),
      setup: elements(setup).flatMap(actions),
      test: optionalTerm(test) ?? { kind: "constant", value: 1n, ...span(second) },
      step: elements(step).flatMap(actions),
      ...span(this),
    };
  },
  Head_count(word, variable, _becomes, from, direction, to) {
    const [target, value, bound] = [variable, from, to].map(term);
    const isUpward = direction.sourceString === "to";
    const where = { start: target.start, end: span(direction).end };
    return {
      kind: "loop",
      keyword: span(word),
      setup: [{ kind: "assign", target, value, start: target.start, end: value.end }],
      test: infix(target, { op: isUpward ? "<=" : ">=", ...span(direction) }, bound),
      step: [{ ...increment(where, target, span(direction), isUpward), implied: true }],
      bound,
      ...span(this),
    };
  },
  Head_procedure(_word, name, list, _returns, results, _colon, _type, is) {
    const returned = results.children.flatMap((result) => formals(result.child(0), "res"));
    const parameters = [...formals(list.child(0), "val"), ...returned];
    const hasIs = is.children.some(({ sourceString }) => sourceString === "is");
    return { kind: "procedure", name: span(name), parameters, hasIs, ...span(this) };
  },
  Head_bareProcedure(_word, name, is) {
    const hasIs = isPresent(is);
    return { kind: "procedure", name: span(name), parameters: [], hasIs, ...span(this) };
  },
  Head_untyped(name, _open, close, _brace) {
    const where = { start: span(name).start, end: span(close).end };
    return { kind: "procedure", name: span(name), parameters: [], hasIs: false, ...where };
  },
  Head_program(_word, _name, _inputs, _is) {
    return { kind: "program", ...span(this) };
  },
  Mark(mark) {
    const isCloser = mark.ctorName === "closer";
    const kind = isCloser ? CLOSERS[mark.child(0).ctorName] : (mark.sourceString as Mark["kind"]);
    return { kind, ...span(this) };
  },
});

semantics.addOperation<Action[]>("actions", {
  Action_check(word, test) {
    return [{ kind: word.sourceString as "assume" | "assert", test: term(test), ...span(this) }];
  },
  Action_print(word, values) {
    return [{ kind: "print", word: span(word), values: elements(values).map(term), ...span(this) }];
  },
  Action_printAll(word, _arguments) {
    return [{ kind: "print", word: span(word), values: [], ...span(this) }];
  },
  Action_read(word, targets) {
    const reads = elements(targets).map((target, index): Action => {
      const value: Term = { kind: "unknown", ...span(index === 0 ? word : target) };
      return { kind: "assign", target: term(target), value, ...span(target) };
    });
    return spread(span(this), reads);
  },
  Action_return(_word, value) {
    return [{ kind: "return", value: optionalTerm(value), ...span(this) }];
  },
  Action_word(word, _arguments) {
    const kind = word.sourceString as "skip" | "halt" | "break" | "continue" | "fail";
    if (kind !== "fail") return [{ kind, ...span(this) }];
    return [
      { kind: "assert", test: { kind: "constant", value: 0n, ...span(word) }, ...span(this) },
    ];
  },
  Action_call(_word, call) {
    return [{ kind: "call", call: term(call) as CallTerm, ...span(this) }];
  },
  Action_callName(_word, name) {
    const call: CallTerm = { kind: "call", name: span(name), args: [], ...span(name) };
    return [{ kind: "call", call, ...span(this) }];
  },
  Action_bareCall(call) {
    return [{ kind: "call", call: term(call) as CallTerm, ...span(this) }];
  },
  Assignment_plain(target, _becomes, value) {
    return [{ kind: "assign", target: term(target), value: term(value), ...span(this) }];
  },
  Assignment_update(place, op, _equals, operand) {
    const target = term(place);
    const value = infix(target, operator(op), term(operand));
    return [{ kind: "assign", target, value, ...span(this) }];
  },
  Assignment_postfix(target, step) {
    return [increment(span(this), term(target), span(step), step.sourceString === "++")];
  },
  Assignment_prefix(step, target) {
    return [increment(span(this), term(target), span(step), step.sourceString === "++")];
  },
  Declaration_typed(others, _commas, last, _colon, _type) {
    const names = [...others.children, last].map(span);
    return spread(
      span(this),
      names.map((name) => ({ kind: "declare", name, ...name })),
    );
  },
  Declaration_announced(_word, declarators) {
    return spread(span(this), elements(declarators).flatMap(actions));
  },
  Declarator_array(name, _open, length, _close) {
    return [{ kind: "array", name: span(name), length: term(length), ...span(this) }];
  },
  Declarator_integer(name, _colon, _type, _becomes, value) {
    return [{ kind: "declare", name: span(name), value: optionalTerm(value), ...span(this) }];
  },
});

semantics.addOperation<Operand>("operand", {
  Operand: (prefixes, primary) => ({
    prefixes: prefixes.children.map(operator<PrefixOp>),
    primary: term(primary),
  }),
});

semantics.addOperation<Term>("term", {
  Formula(first, operators, rest) {
    const operands = [first, ...rest.children].map((operand) => of(operand).operand());
    return applyPrecedence(operands, operators.children.map(operator<InfixOp>));
  },
  Test_enclosed: (group, _step, _target) => term(group),
  Primary_quantified(word, name, _in, from, _dots, to, _colon, condition) {
    const kind = ["forall", "∀"].includes(word.sourceString) ? "forall" : "exists";
    const [low, high, body] = [from, to, condition].map(term);
    return { kind, name: span(name), low, high, body, ...span(this) };
  },
  Primary_stepBefore(_step, _target) {
    return { kind: "step", ...span(this) };
  },
  Primary_stepAfter(_target, _step) {
    return { kind: "step", ...span(this) };
  },
  Primary_range(_open, low, _comma, high, _close) {
    return { kind: "range", low: term(low), high: term(high), ...span(this) };
  },
  Primary_labelled(_open, inner, _close, label) {
    return { kind: "group", inner: term(inner), label: label.children.map(span)[0], ...span(this) };
  },
  Group(_open, inner, _close) {
    return { kind: "group", inner: term(inner), ...span(this) };
  },
  Call(name, _open, args, _close) {
    return { kind: "call", name: span(name), args: elements(args).map(term), ...span(this) };
  },
  Cell(name, _open, index, _close) {
    return { kind: "cell", name: span(name), index: term(index), ...span(this) };
  },
  Variable: (name) => ({ kind: "name", ...span(name) }),
  number(_digits) {
    return { kind: "number", ...span(this) };
  },
  Primary_star: (mark) => ({ kind: "unknown", ...span(mark) }),
  Primary_unknown: (mark) => ({ kind: "unknown", ...span(mark) }),
});
