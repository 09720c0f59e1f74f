/** From a domain's name, as a user writes it, to the domain. */
import { closestWord } from "../syntax/words";
import type { StoreDomain, ValueDomain } from "./domain";
import { flatSigns, parities, signs, weakSigns } from "./finite/built-in";
import { FiniteDomain } from "./finite/finite-domain";
import { loadLattice, type ReadLattice } from "./finite/lattice-loader";
import { commonModulus } from "./finite/meaning";
import { octagons } from "./relational/octagon";
import { polyhedra } from "./relational/polyhedra";
import { storeProduct } from "./relational/store-product";
import { pointwise } from "./stores/pointwise";
import { congruences } from "./values/congruence";
import { constants, constantSigns } from "./values/constant";
import { intervals } from "./values/interval";
import { reducedProduct } from "./values/product";
import { quickValues } from "./values/quick";

type Factor = ValueDomain<unknown> | StoreDomain<unknown>;

/** Value domains of a library's user, by name. */
export type OwnDomains = Readonly<Record<string, ValueDomain<unknown>>>;

const BUILT_IN: readonly (readonly [name: string, domain: Factor, description: string])[] = [
  ["auto", quickValues, "every technique: relations, disjunctions and counterexamples"],
  ["sign", signs, "the eight signs: neg, zero, pos, ≤0, ≠0, ≥0, ⊥ and ⊤"],
  ["flat-sign", flatSigns, "negative, zero or positive"],
  ["weak-sign", weakSigns, "≤0, 0 or ≥0"],
  ["parity", parities, "even or odd"],
  ["constant", constants, "one known value, as in constant propagation"],
  ["constant-sign", constantSigns, "a constant, else negative or positive"],
  ["congruence", congruences, "a remainder, such as x ≡ 1 (mod 4)"],
  ["interval", intervals, "a lower and an upper bound"],
  ["octagon", octagons, "bounds on sums and differences: ±x ± y ≤ c"],
  ["polyhedra", polyhedra, "linear inequalities among any variables"],
];

export const DOMAIN_NAMES: readonly string[] = BUILT_IN.map(([name]) => name);

export const DOMAIN_DESCRIPTIONS: Readonly<Record<string, string>> = Object.fromEntries(
  BUILT_IN.map(([name, , description]) => [name, description]),
);

/**
 * Gives the same object for as long as the name means the same, so caches may be keyed on it.
 * Throws an error whose message is for the user.
 */
export function storeDomain(
  name: string,
  readLattice?: ReadLattice,
  ownDomains?: OwnDomains,
): StoreDomain<unknown> {
  const factors = factorsOf(name, readLattice, ownDomains);
  const path = factors.reduce(pathThrough, built);
  return (path.domain ??= build(factors));
}

/** The domains built so far, as a tree over their factors that keeps none of them alive. */
interface Path {
  readonly longer: WeakMap<Factor, Path>;
  domain?: StoreDomain<unknown>;
}

const built: Path = { longer: new WeakMap() };

function pathThrough({ longer }: Path, factor: Factor): Path {
  const path = longer.get(factor) ?? { longer: new WeakMap() };
  longer.set(factor, path);
  return path;
}

/** A reduction looks at each remainder. */
const MAX_PRODUCT_MODULUS = 256n;

function build(factors: readonly Factor[]): StoreDomain<unknown> {
  const stores = factors.filter((factor) => "assign" in factor);
  const values = factors.filter((factor) => "forward" in factor);
  const finite = values.filter((domain) => domain instanceof FiniteDomain);
  if (commonModulus(finite) > MAX_PRODUCT_MODULUS) {
    throw new Error(
      `The moduli of this product's lattices have a least common multiple above the limit of ${MAX_PRODUCT_MODULUS}.`,
    );
  }
  if (values.length > 0) stores.push(pointwise(values.reduce(reducedProduct)));
  return stores.reduce(storeProduct);
}

function factorsOf(name: string, readLattice?: ReadLattice, own: OwnDomains = {}): Factor[] {
  const known = new Map<string, Factor>(BUILT_IN.map(([key, domain]) => [key, domain]));
  for (const [key, domain] of Object.entries(own)) known.set(key, domain);
  const parts = splitProduct(name, known);
  if (parts.length > 1 && parts.includes("auto")) {
    throw new Error(`"auto" can't be part of a product: it already combines the other domains.`);
  }
  const factors = parts.map((part) => {
    const factor = isLatticePath(part) ? loadLattice(part, readLattice) : known.get(part);
    if (factor) return factor;
    if (part !== "") throw new Error(noSuchDomain(part, [...known.keys()]));
    throw new Error(`A domain's name is missing in "${name}". A product is like interval+parity.`);
  });
  return [...new Set(factors)];
}

/** A `+` inside a path, as in `c++/signs.lattice`, belongs to the path. */
function splitProduct(name: string, known: ReadonlyMap<string, Factor>): string[] {
  const parts: string[] = [];
  for (const piece of name.split("+").reverse()) {
    const isWhole = known.has(piece.trim()) || isLatticePath(piece.trim());
    if (!isWhole && parts.length > 0 && isLatticePath(parts[0].trim())) {
      parts[0] = `${piece}+${parts[0]}`;
    } else parts.unshift(piece);
  }
  return parts.map((part) => part.trim());
}

function isLatticePath(name: string): boolean {
  return /\.lattice$/i.test(name);
}

function noSuchDomain(name: string, names: readonly string[]): string {
  const closest = closestWord(name, names);
  const advice = closest
    ? `Did you mean "${closest}"?`
    : `The domains are ${names.join(", ")}, a product such as interval+parity, or a .lattice file.`;
  return `There is no domain "${name}". ${advice}`;
}
