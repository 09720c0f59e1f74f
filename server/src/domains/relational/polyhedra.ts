import { PolyhedronKind } from "./polyhedron";
import { relationalStores } from "./relational-store";

/** Conjunctions of linear inequalities. */
export const polyhedra = relationalStores((meter) => new PolyhedronKind(meter));
