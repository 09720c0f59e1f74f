/** What one simple statement or one test does to an abstract store, and how its checks fare. */
import type { StoreDomain } from "../../domains/domain";
import { compare, literal, logical, negate, read, TRUE } from "../../syntax/build";
import { checkSitesOf, type CheckSite } from "../../syntax/checks";
import type {
  Cell,
  Condition,
  Expression,
  If,
  Quantified,
  Statement,
  While,
} from "../../syntax/tree";
import { lengthVariable, type Variable } from "../../syntax/variables";
import { formulasOf, isUntestedHead, partsOf } from "../../syntax/walk";
import { RESULT } from "../analysis";
import type { Outcome } from "../deep/region";
import type { Options } from "../options";
import { joinOutcomes } from "../outcomes";
import { footprintOf, ownWrites } from "./footprint";

export interface Step<S> {
  /** The runs that survive the statement's checks, after it. */
  readonly after: S;
  /** In the order of `checkSitesOf`. */
  readonly outcomes: readonly Outcome[];
}

export interface Branches<S> {
  readonly whenTrue: S;
  readonly whenFalse: S;
}

export class Transfer<S> {
  constructor(
    readonly domain: StoreDomain<S>,
    readonly options: Options,
  ) {}

  /** The store in which a program over `variables` starts. */
  initial(variables: Iterable<Variable>): S {
    let store = this.domain.top;
    if (this.options.initial === "any") return store;
    for (const variable of variables) store = this.domain.assign(store, variable, ZERO);
    return store;
  }

  /** For a statement that holds no other. Of a call, it only evaluates the arguments. */
  step(statement: Statement, before: S): Step<S> {
    const evaluation = new Evaluation(this.domain, statement);
    return { after: this.effect(statement, before, evaluation), outcomes: evaluation.outcomes };
  }

  test(statement: If | While, before: S): Branches<S> & Pick<Step<S>, "outcomes"> {
    const evaluation = new Evaluation(this.domain, statement);
    const { whenTrue, whenFalse } = evaluation.branch(before, statement.condition);
    return {
      whenTrue: this.guarded(before, whenTrue),
      whenFalse: isUntestedHead(statement) ? whenFalse : this.guarded(before, whenFalse),
      outcomes: evaluation.outcomes,
    };
  }

  forget(store: S, variables: Iterable<Variable>): S {
    for (const variable of variables) store = this.domain.forget(store, variable);
    return store;
  }

  private guarded(before: S, refined: S): S {
    if (this.options.guards === "refine") return refined;
    return this.options.guards === "decide" && this.domain.isBottom(refined) ? refined : before;
  }

  private effect(statement: Statement, store: S, evaluation: Evaluation<S>): S {
    const { domain } = this;
    switch (statement.kind) {
      case "assign": {
        const { target, value } = statement;
        return domain.assign(evaluation.survive(store, value), target.variable, value);
      }
      case "assignCell": {
        const indexed = evaluation.survive(store, statement.target.index);
        return evaluation.checkBounds(
          evaluation.survive(indexed, statement.value),
          statement.target,
        );
      }
      case "declare":
        return this.options.initial === "zero"
          ? domain.assign(store, statement.target.variable, ZERO)
          : domain.forget(store, statement.target.variable);
      case "declareArray": {
        const { target, length } = statement;
        const size = lengthVariable(target.variable);
        const sized = domain.assign(evaluation.checkLength(store, length), size, length);
        return domain.assume(sized, compare(">=", read(size), ZERO));
      }
      case "assume":
        return evaluation.branch(store, statement.condition).whenTrue;
      case "assert":
        return evaluation.checkAssertion(store, statement.condition);
      case "return": {
        const { value } = statement;
        return value ? domain.assign(evaluation.survive(store, value), RESULT, value) : store;
      }
      case "broken":
        return this.forget(store, ownWrites(statement));
      default:
        return evaluation.surviveAll(store, formulasOf(statement));
    }
  }
}

/** The condition under which a run passes the check. */
export function requirementOf({ node, kind, isLength }: CheckSite): Condition {
  if (kind === "assertion") return node as Condition;
  if (isLength) return compare(">=", node as Expression, ZERO);
  if (node.kind === "arithmetic") {
    // No domain is asked about a literal: to parity, the 2 in `x % 2` could be zero.
    const { right } = node;
    return right.kind === "literal" && right.value !== 0n ? TRUE : compare("!=", right, ZERO);
  }
  const { array, index } = node as Cell;
  const length = read(lengthVariable(array.variable));
  return logical("&&", compare(">=", index, ZERO), compare("<", index, length));
}

const ZERO = literal(0n);

/** Follows one statement's order of evaluation, dropping the runs that fail on the way. */
class Evaluation<S> {
  readonly outcomes: Outcome[];
  private readonly sites: readonly CheckSite[];

  constructor(
    private readonly domain: StoreDomain<S>,
    statement: Statement,
  ) {
    this.sites = footprintOf(statement).checkCount === 0 ? [] : checkSitesOf(statement);
    this.outcomes = this.sites.map(() => "unreachable");
  }

  survive(store: S, node: Expression | Condition): S {
    if (this.sites.length === 0) return store;
    const evaluated = this.surviveAll(store, partsOf(node));
    if (node.kind !== "cell" && node.kind !== "arithmetic") return evaluated;
    return this.check(evaluated, this.indexOf(node));
  }

  surviveAll(store: S, nodes: readonly (Expression | Condition)[]): S {
    for (const node of nodes) store = this.survive(store, node);
    return store;
  }

  checkBounds(store: S, cell: Cell): S {
    return this.check(store, this.indexOf(cell));
  }

  checkLength(store: S, length: Expression): S {
    return this.check(this.survive(store, length), this.sites.length - 1);
  }

  checkAssertion(store: S, condition: Condition): S {
    return this.record(this.sites.length - 1, this.branch(store, condition));
  }

  branch(store: S, condition: Condition): Branches<S> {
    const { domain } = this;
    if (domain.isBottom(store)) return { whenTrue: store, whenFalse: store };
    if (!this.needsSteps(condition)) return this.split(store, condition);
    switch (condition.kind) {
      case "not":
        return swapped(this.branch(store, condition.operand));
      case "logical": {
        // `a || b` is `!(!a && !b)`.
        const view = condition.op === "&&" ? identity : swapped;
        const left = view(this.branch(store, condition.left));
        const right = view(this.branch(left.whenTrue, condition.right));
        return view({ ...right, whenFalse: domain.join(left.whenFalse, right.whenFalse) });
      }
      case "quantified":
        return this.quantify(store, condition);
      default:
        return this.split(this.survive(store, condition), condition);
    }
  }

  /** A condition without checks or quantifiers goes to the domain whole, which can do better. */
  private needsSteps(node: Expression | Condition): boolean {
    if (node.kind === "quantified" || this.indexOf(node) >= 0) return true;
    return partsOf(node).some((part) => this.needsSteps(part));
  }

  /** Only a value of the bound variable that ends the search tells anything about the store. */
  private quantify(store: S, { quantifier, bound, low, high, body }: Quantified): Branches<S> {
    const { domain } = this;
    const ranged = this.surviveAll(store, [low, high]);
    const index = read(bound.variable);
    const inRange = logical("&&", compare("<=", low, index), compare("<=", index, high));
    const view = quantifier === "forall" ? identity : swapped;
    const { whenFalse } = view(this.branch(domain.assume(ranged, inRange), body));
    return view({ whenTrue: ranged, whenFalse: domain.forget(whenFalse, bound.variable) });
  }

  private split(store: S, condition: Condition): Branches<S> {
    return {
      whenTrue: this.domain.assume(store, condition),
      whenFalse: this.domain.assume(store, negate(condition)),
    };
  }

  private indexOf(node: Expression | Condition): number {
    return this.sites.findIndex(
      (site) => site.node === node && site.kind !== "assertion" && !site.isLength,
    );
  }

  private check(store: S, index: number): S {
    return index < 0
      ? store
      : this.record(index, this.split(store, requirementOf(this.sites[index])));
  }

  private record(index: number, { whenTrue, whenFalse }: Branches<S>): S {
    const passing = this.domain.isBottom(whenTrue) ? "unreachable" : "safe";
    const failing = this.domain.isBottom(whenFalse) ? "unreachable" : "fails";
    this.outcomes[index] = joinOutcomes(this.outcomes[index], joinOutcomes(passing, failing));
    return whenTrue;
  }
}

function identity<S>(branches: Branches<S>): Branches<S> {
  return branches;
}

function swapped<S>({ whenTrue, whenFalse }: Branches<S>): Branches<S> {
  return { whenTrue: whenFalse, whenFalse: whenTrue };
}
