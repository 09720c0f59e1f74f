/**
 * Turns claims into a formula that the solver can take. A universal is replaced by its instances
 * at the cells that the claims mention, so the formula is implied by the claims.
 */
import type { Budget } from "../../../solver/budget";
import { and, junction, or, relation, type Formula } from "../../../solver/formula";
import { Polynomial, type Unknown } from "../../../solver/polynomial";
import { visitAtoms, type Cells, type Claim, type Terms, type Universal } from "./terms";

/** How often an instance may bring a new index that leads to further instances. */
const MAX_GENERATION = 1;
const MAX_INSTANCES = 600;
const COST_PER_NODE = 12;

interface Read {
  readonly index: Polynomial;
  readonly value: Polynomial;
  readonly generation: number;
}

/** What a universal says of cells: it reads `cells` at `slope * k + offset`. */
interface Shape {
  readonly triggers: { cells: Cells; slope: bigint; offset: Polynomial }[];
  /** The defined unknowns that all instances share. */
  readonly fixed: Unknown[];
  readonly instances: Map<string, Claim>;
}

const shapes = new WeakMap<Universal, Shape>();

export function ground(
  claims: readonly Claim[],
  alsoMentioned: Iterable<Unknown>,
  terms: Terms,
  budget: Budget,
): Formula {
  const grounding = new Grounding(terms, budget);
  for (const unknown of alsoMentioned) grounding.mention(unknown, 0);
  for (const claim of claims) grounding.scan(claim, 0);
  grounding.saturate();
  const formulas = claims.map((claim) => grounding.formulaOf(claim));
  return junction("and", [...grounding.axioms, ...formulas]);
}

class Grounding {
  readonly axioms: Formula[] = [];
  private readonly mentioned = new Set<Unknown>();
  private readonly reads = new Map<Cells, Read[]>();
  private readonly generations = new Map<string, number>();
  private readonly chosen = new Map<Universal, Set<Claim>>();
  private readonly progress: { universal: Universal; trigger: Shape["triggers"][0]; at: number }[] =
    [];
  private instanceCount = 0;

  constructor(
    private readonly terms: Terms,
    private readonly budget: Budget,
  ) {}

  scan(claim: Claim, generation: number): void {
    visitAtoms(claim, (atom) => {
      this.budget.spend(6);
      if (atom.kind === "forall") this.open(atom, generation);
      else for (const unknown of atom.form.unknowns()) this.mention(unknown, generation);
    });
  }

  mention(unknown: Unknown, generation: number): void {
    const meaning = this.terms.meanings.get(unknown);
    if (!meaning || this.mentioned.has(unknown)) return;
    this.mentioned.add(unknown);
    this.axioms.push(meaning.definition);
    for (const need of meaning.needs) this.mention(need, generation);
    if (meaning.read?.cells.kind !== "arbitrary") return;
    const { cells, index } = meaning.read;
    const value = Polynomial.of(unknown);
    const others = this.reads.get(cells) ?? [];
    for (const other of others) {
      this.budget.spend(20);
      this.axioms.push(or(relation("!=", index, other.index), relation("==", value, other.value)));
    }
    if (!this.generations.has(index.key)) this.generations.set(index.key, generation);
    others.push({ index, value, generation: this.generations.get(index.key)! });
    this.reads.set(cells, others);
  }

  saturate(): void {
    for (let before = -1; before !== this.instanceCount;) {
      before = this.instanceCount;
      for (const entry of this.progress) {
        const { cells, slope, offset } = entry.trigger;
        const reads = this.reads.get(cells) ?? [];
        for (const end = reads.length; entry.at < end; entry.at++) {
          const { index, generation } = reads[entry.at];
          if (generation > MAX_GENERATION) continue;
          this.instantiate(entry.universal, this.solve(slope, offset, index), generation);
        }
      }
    }
  }

  formulaOf(claim: Claim): Formula {
    if (claim.kind === "bound") return claim;
    if (claim.kind !== "forall") {
      return junction(
        claim.kind,
        claim.parts.map((part) => this.formulaOf(part)),
      );
    }
    return and(...[...this.chosen.get(claim)!].map((instance) => this.formulaOf(instance)));
  }

  private open(universal: Universal, generation: number): void {
    if (this.chosen.has(universal)) return;
    this.chosen.set(universal, new Set());
    if (this.budget.isSpent) return;
    if (!shapes.has(universal)) this.budget.spend(COST_PER_NODE * universal.size);
    const { triggers, fixed } = shapeOf(universal, this.terms);
    for (const unknown of fixed) this.mention(unknown, generation);
    for (const trigger of triggers) {
      const { cells, slope, offset } = trigger;
      if (cells.kind === "arbitrary") this.progress.push({ universal, trigger, at: 0 });
      else if (cells.kind === "written") {
        this.instantiate(universal, this.solve(slope, offset, cells.index), generation);
      }
    }
    if (triggers.length > 0) return;
    for (const end of universal.ends) this.instantiate(universal, end, generation);
  }

  private solve(slope: bigint, offset: Polynomial, index: Polynomial): Polynomial {
    return this.terms.divide("/", index.minus(offset), Polynomial.constant(slope));
  }

  private instantiate(universal: Universal, index: Polynomial, generation: number): void {
    if (this.instanceCount >= MAX_INSTANCES || this.budget.isSpent) return;
    const { instances } = shapeOf(universal, this.terms);
    let instance = instances.get(index.key);
    if (!instance) {
      this.budget.spend(COST_PER_NODE * universal.size);
      instances.set(index.key, (instance = universal.instance(index)));
    }
    const chosen = this.chosen.get(universal)!;
    if (chosen.has(instance)) return;
    chosen.add(instance);
    this.instanceCount++;
    this.scan(instance, generation + 1);
  }
}

/** Looks at an instance for a made-up index, and at what that index flows into. */
function shapeOf(universal: Universal, terms: Terms): Shape {
  const known = shapes.get(universal);
  if (known) return known;
  const shape: Shape = { triggers: [], fixed: [], instances: new Map() };
  const own = terms.freshUnknown();
  const varies = new Map<Unknown, boolean>([[own, true]]);
  const follow = (unknown: Unknown): boolean => {
    const meaning = terms.meanings.get(unknown);
    if (!meaning || varies.has(unknown)) return varies.get(unknown) ?? false;
    const result = meaning.needs.map(follow).includes(true);
    varies.set(unknown, result);
    if (!result) shape.fixed.push(unknown);
    const slope = meaning.read?.index.slope(own) ?? 0n;
    if (meaning.read && slope !== 0n) {
      const offset = meaning.read.index.without(own);
      const isFixed = ![...offset.unknowns()].some(follow);
      if (isFixed) shape.triggers.push({ cells: meaning.read.cells, slope, offset });
    }
    return result;
  };
  const enter = (claim: Claim): void =>
    visitAtoms(claim, (atom) => {
      if (atom.kind === "bound") return atom.form.unknowns().forEach(follow);
      const inner = terms.freshUnknown();
      varies.set(inner, true);
      enter(atom.instance(Polynomial.of(inner)));
    });
  enter(universal.instance(Polynomial.of(own)));
  shapes.set(universal, shape);
  return shape;
}
