import assert from "node:assert/strict";
import { storeDomain } from "../../server/src/domains/registry";

suite("a domain's name", () => {
  test("gives the same domain until its lattice changes", () => {
    const named = (text) => storeDomain("interval+own.lattice", () => text);
    assert.equal(named("pos: v > 0"), named("pos: v > 0"));
    assert.notEqual(named("pos: v > 0"), named("pos: v >= 0"));
    assert.equal(storeDomain("sign + sign"), storeDomain("sign"));
  });

  test("may hold a path with a plus sign", () => {
    const asked: string[] = [];
    storeDomain("parity+c++/a+b.lattice+sign", (path) => (asked.push(path), "pos: v > 0"));
    assert.deepEqual(asked, ["c++/a+b.lattice"]);
  });

  test("may not multiply moduli without end", () => {
    const read = (path) => `it: v % ${parseInt(path)} == 0`;
    assert.throws(() => storeDomain("61.lattice+63.lattice", read), /limit of 256/);
  });

  for (const [name, message] of Object.entries({
    intervals: /Did you mean "interval"\?/,
    "sign+partiy": /no domain "partiy". Did you mean "parity"\?/,
    constructor: /The domains are auto, sign,/,
    "sign+": /name is missing/,
    "auto+sign": /can't be part of a product/,
    "gone.lattice": /"gone.lattice" can't be read: it is gone\./,
    "bad.lattice": /"bad.lattice" has an error on line 2\. The value is called `v`/,
  })) {
    test(`${name} is refused with the cause`, () => {
      const read = (path) => (path === "bad.lattice" ? "\npos: x > 0" : assert.fail("it is gone"));
      assert.throws(() => storeDomain(name, read), message);
    });
  }
});
