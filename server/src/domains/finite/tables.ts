/** A finite domain as people draw it. */
import type { ArithmeticOp } from "../../syntax/tree";
import type { Definition } from "./family";
import type { FiniteDomain } from "./finite-domain";

export interface HasseDiagram {
  /** In the order of the domain's elements. Bottom has level 0. */
  readonly nodes: readonly (Definition & { readonly level: number })[];
  /** Indices into `nodes`, for each two elements that have nothing between them. */
  readonly edges: readonly (readonly [below: number, above: number])[];
}

export interface OperatorTable {
  readonly operator: ArithmeticOp | "⊔" | "⊓";
  /** Names: `rows[left][right]`, both in the order of the domain's elements. */
  readonly rows: readonly (readonly string[])[];
}

export function hasseDiagram(domain: FiniteDomain): HasseDiagram {
  const values = [...domain.elements.keys()];
  const isBelow = (a: number, b: number): boolean => a !== b && domain.leq(a, b);
  const edges = values.flatMap((below) => {
    const higher = values.filter((value) => isBelow(below, value));
    const nearest = higher.filter((above) => !higher.some((between) => isBelow(between, above)));
    return nearest.map((above) => [below, above] as const);
  });
  const levels = new Map<number, number>();
  const levelOf = (value: number): number => {
    const lower = edges.filter(([, above]) => above === value);
    const level = levels.get(value) ?? Math.max(-1, ...lower.map(([below]) => levelOf(below))) + 1;
    levels.set(value, level);
    return level;
  };
  const nodes = domain.elements.map(({ name, meaning }, value) => ({
    name,
    meaning,
    level: levelOf(value),
  }));
  return { nodes, edges };
}

export function operatorTables(domain: FiniteDomain): OperatorTable[] {
  const values = [...domain.elements.keys()];
  const apply = (operator: OperatorTable["operator"], left: number, right: number): number => {
    if (operator === "⊔") return domain.join(left, right);
    return operator === "⊓" ? domain.meet(left, right) : domain.forward(operator, left, right);
  };
  return (["⊔", "⊓", "+", "-", "*", "/", "%"] as const).map((operator) => ({
    operator,
    rows: values.map((left) =>
      values.map((right) => domain.elements[apply(operator, left, right)].name),
    ),
  }));
}
