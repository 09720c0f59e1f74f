import { PolyhedronKind } from "./polyhedron";
import { relationalStores } from "./relational-store";

/** Conjunctions of linear inequalities. Packs bound each operation, so nobody reads the meter. */
export const polyhedra = relationalStores(new PolyhedronKind({ steps: 0 }));
