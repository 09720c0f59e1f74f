/** The definitions of a program: the items of reaching definitions. */
import type { Task } from "../semantics/task";
import type { Procedure } from "../syntax/tree";
import { isGlobal, sourceName, type Variable } from "../syntax/variables";
import { intersection, SetsByKey, union, unionOf, Universe, type BitSet } from "./bitset";
import { definedBy, forEachNode, type Flow } from "./flow";
import type { Node } from "./graph";

export interface Definition {
  readonly variable: Variable;
  /** Undefined for a value that no assignment gave: an input, or an argument. */
  readonly node: Node | undefined;
}

export class Definitions {
  readonly universe = new Universe<Definition>();
  readonly byVariable = new SetsByKey<Variable>();
  private readonly byNode = new SetsByKey<Node>();
  private readonly byProcedure = new SetsByKey<Procedure | undefined>();
  private readonly unassigned = new SetsByKey<Variable>();

  private constructor(private readonly flow: Flow) {}

  static *of(flow: Flow): Task<Definitions> {
    const definitions = new Definitions(flow);
    for (const variable of flow.globals) definitions.unassignedValue(variable);
    yield* forEachNode(flow, (node) => definitions.addNode(node));
    return definitions;
  }

  /** A procedure may be called from anywhere, so any definition of a global may reach it. */
  atEntryOf(procedure: Procedure | undefined): BitSet {
    const { globals } = this.flow;
    if (!procedure) return this.unassigned.unionOf(globals);
    const parameters = unionOf(procedure.parameters, (p) => this.unassignedValue(p.variable));
    return union(parameters, this.byVariable.unionOf(globals));
  }

  /** For a call, these include the assignments to globals that its callees hold. */
  madeBy(node: Node): BitSet {
    const { callees } = this.flow.effectOf(node);
    if (!callees) return this.byNode.get(node);
    const ofGlobals = this.byVariable.unionOf(this.leftToCallees(node));
    return union(this.byNode.get(node), intersection(ofGlobals, this.byProcedure.unionOf(callees)));
  }

  among(set: BitSet, variable: Variable): Definition[] {
    return this.universe.itemsOf(intersection(set, this.byVariable.get(variable)));
  }

  /** By variable and then by label, as `x@3`; an unassigned value is `x@?`. */
  print(set: BitSet): string[] {
    const names = this.universe
      .itemsOf(set)
      .map(({ variable, node }) => ({ name: sourceName(variable), label: node?.label ?? -1 }))
      .sort((a, b) => (a.name === b.name ? a.label - b.label : a.name < b.name ? -1 : 1))
      .map(({ name, label }) => `${name}@${label < 0 ? "?" : label}`);
    return [...new Set(names)];
  }

  private addNode(node: Node): void {
    const leftToCallees = new Set(this.leftToCallees(node));
    for (const variable of definedBy(this.flow.effectOf(node))) {
      if (leftToCallees.has(variable)) continue;
      const isDeclaration = node.statement?.kind === "declare";
      const set = isDeclaration ? this.unassignedValue(variable) : this.add({ variable, node });
      this.byNode.add(node, set);
      this.byProcedure.add(node.procedure, set);
    }
  }

  private leftToCallees(node: Node): Variable[] {
    const effect = this.flow.effectOf(node);
    if (!effect.callees) return [];
    const isOwn = (variable: Variable): boolean =>
      node.statement?.kind === "broken"
        ? node.statement.names.some((name) => name.variable === variable)
        : variable === effect.overwrites;
    return definedBy(effect).filter((variable) => isGlobal(variable) && !isOwn(variable));
  }

  private unassignedValue(variable: Variable): BitSet {
    if (!this.unassigned.get(variable)) {
      this.unassigned.add(variable, this.add({ variable, node: undefined }));
    }
    return this.unassigned.get(variable);
  }

  private add(definition: Definition): BitSet {
    const set = this.universe.add(definition);
    this.byVariable.add(definition.variable, set);
    return set;
  }
}
