import assert from "node:assert/strict";
import fc from "fast-check";
import { propertySettings } from "../support/property";
import { randomTrees } from "./random-trees";
import { spell, SPELLINGS } from "./spellings";
import { read, sketch } from "./support";

suite("a random tree, written in a spelling, reads back as itself", () => {
  for (const [name, spelling] of Object.entries(SPELLINGS)) {
    test(name, () => {
      const readsBack = (tree: unknown) => {
        const text = spell(tree, spelling);
        assert.equal(`{${read(text)}}`, sketch(tree), text);
      };
      fc.assert(fc.property(randomTrees, readsBack), propertySettings(10));
    });
  }
});
