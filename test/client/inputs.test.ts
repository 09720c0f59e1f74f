import assert from "node:assert/strict";
import { parseInputs } from "../../client/src/inputs";

suite("the inputs typed for a run", () => {
  test("are separated by commas, semicolons or spaces", () => {
    assert.deepEqual(parseInputs(" n = 3, x' := −1; é=0 big=12345678901234567890"), {
      inputs: { n: "3", "x'": "-1", é: "0", big: "12345678901234567890" },
    });
  });

  test("may be none", () => {
    assert.deepEqual(parseInputs(""), { inputs: {} });
  });

  test("are refused with the part that is wrong", () => {
    assert.match(parseInputs("n = 1, x = 2.5").problem!, /^"x=2.5" is not a name and an integer/);
    assert.match(parseInputs("n").problem!, /^"n" is not/);
    assert.equal(parseInputs("n = 1, n = 2").problem, "n is given twice.");
  });
});
