import { octagonKind } from "./octagon-pack";
import { relationalStores } from "./relational-store";

/** Conjunctions of `±x ± y <= c`. */
export const octagons = relationalStores(octagonKind);
