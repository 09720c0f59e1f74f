import assert from "node:assert/strict";
import fc from "fast-check";
import { GridKind } from "../../server/src/domains/relational/grid";
import {
  add,
  atLeast,
  atMost,
  equalTo,
  multipleOf,
  variableForm,
} from "../../server/src/domains/relational/linear";
import { entails } from "../../server/src/domains/relational/linear-domain";
import { octagonKind } from "../../server/src/domains/relational/octagon-pack";
import { PackedDomain } from "../../server/src/domains/relational/packed";
import { PolyhedronKind } from "../../server/src/domains/relational/polyhedron";
import { hull } from "../../server/src/domains/relational/range";
import { ShapeDomain } from "../../server/src/domains/relational/shapes";
import { max, min } from "../../server/src/semantics/integers";
import { propertySettings } from "../support/property";
import { forms, POINTS, RADIUS, satisfies, valueAt, VARIABLES, variables } from "./support";

const meter = { steps: 0 };
const octagons = new PackedDomain(octagonKind(meter));
const polyhedra = new PackedDomain(new PolyhedronKind(meter));
const box = VARIABLES.flatMap((name) => [
  atLeast(variableForm(name), -RADIUS),
  atMost(variableForm(name), RADIUS),
]);

const linear = (subjects) =>
  fc.tuple(subjects, fc.nat(4)).map(([form, n]) => (n === 4 ? equalTo(form) : atLeast(form)));
const congruences = fc.tuple(forms(3n), fc.bigInt(2n, 4n)).map((it) => multipleOf(...it));
const systems = (constraints) => fc.noBias(fc.array(constraints, { maxLength: 4 }));

const DOMAINS = {
  octagons: [octagons, systems(linear(forms(1n, 2)))],
  polyhedra: [polyhedra, systems(linear(forms(3n)))],
  grids: [
    new PackedDomain(new GridKind(meter)),
    systems(
      fc.oneof(
        congruences,
        forms(3n).map((form) => equalTo(form)),
      ),
    ),
  ],
  shapes: [
    new ShapeDomain(meter, "polyhedra+grids"),
    systems(fc.oneof(congruences, linear(forms(3n)), linear(forms(2n)))),
  ],
};

function check(...parts) {
  fc.assert(fc.property(...parts), propertySettings(120));
}

function pointsOf(domain, store, points = POINTS) {
  if (domain.isBottom(store)) return [];
  const constraints = domain.constraints(store);
  return points.filter((point) => satisfies(point, constraints));
}

function assertCovers(domain, store, points) {
  assert.equal(pointsOf(domain, store, points).length, points.length);
}

function extremes(form, points) {
  const values = points.map((point) => valueAt(form, point));
  return [values.reduce(min), values.reduce(max)];
}

for (const [name, [domain, given]] of Object.entries(DOMAINS)) {
  const stores = fc
    .tuple(given, fc.boolean())
    .map(([system, isBounded]) =>
      domain.constrain(domain.top, isBounded ? [...box, ...system] : system),
    );

  suite(`${name} against enumerated points`, () => {
    test("constraints keep exactly their solutions", () => {
      check(stores, given, (store, system) => {
        const expected = pointsOf(domain, store).filter((point) => satisfies(point, system));
        assert.deepEqual(pointsOf(domain, domain.constrain(store, system)), expected);
      });
    });

    test("a join and a widening cover both sides, and the order agrees", () => {
      check(stores, stores, (a, b) => {
        for (const result of [domain.join(a, b), domain.widen(a, b, [-1n, 2n])]) {
          assertCovers(domain, result, [...pointsOf(domain, a), ...pointsOf(domain, b)]);
          assert.ok(domain.leq(a, result) && domain.leq(b, result));
        }
        if (domain.leq(a, b)) assertCovers(domain, b, pointsOf(domain, a));
      });
    });

    test("assigning and forgetting cover every result", () => {
      check(stores, variables, forms(3n), (store, target, form) => {
        const moved = pointsOf(domain, store).map((point) => ({
          ...point,
          [target]: valueAt(form, point),
        }));
        assertCovers(domain, domain.assign(store, target, form), moved);
        assertCovers(domain, domain.forget(store, [target]), moved);
      });
    });

    test("a range covers every value", () => {
      check(stores, forms(3n), (store, form) => {
        if (domain.isBottom(store)) return;
        const { lower, upper, modulus, residue } = domain.range(store, form);
        for (const value of pointsOf(domain, store).map((point) => valueAt(form, point))) {
          assert.ok((lower ?? value) <= value && value <= (upper ?? value));
          assert.equal(modulus === 0n ? value - residue : (value - residue) % modulus, 0n);
        }
      });
    });

    test("widening ends", () => {
      const steps = fc.array(fc.tuple(variables, forms(2n)), { maxLength: 3 });
      check(stores, steps, (head, body) => {
        for (let round = 0; round < 60; round++) {
          const next = body.reduce((store, step) => domain.assign(store, ...step), head);
          if (domain.leq(next, head)) return;
          head = domain.widen(head, next, [-5n, 0n, 7n]);
        }
        assert.fail("still growing");
      });
    });
  });
}

suite("shapes whose budget runs out", () => {
  test("every operation still covers its result", () => {
    const given = DOMAINS.shapes[1];
    check(
      given,
      given,
      variables,
      forms(3n),
      fc.noBias(fc.nat(1500)),
      (first, second, target, form, limit) => {
        const domain = new ShapeDomain({ steps: 0, limit }, "polyhedra+grids");
        const [a, b] = [first, second].map((system) => domain.constrain(domain.top, system));
        const points = POINTS.filter(
          (point) => satisfies(point, first) || satisfies(point, second),
        );
        const moved = points.map((point) => ({ ...point, [target]: valueAt(form, point) }));
        assertCovers(domain, domain.widen(a, b, []), points);
        assertCovers(domain, domain.assign(domain.join(a, b), target, form), moved);
      },
    );
  });
});

suite("precision of the relational domains", () => {
  const inBox = ([domain, given]) =>
    given.map((system) => domain.constrain(domain.top, [...box, ...system]));

  test("each bound of an octagon, and of a join of two, is attained at an integer point", () => {
    check(inBox(DOMAINS.octagons), inBox(DOMAINS.octagons), forms(1n, 2), (a, b, form) => {
      const points = [...pointsOf(octagons, a), ...pointsOf(octagons, b)];
      const joined = octagons.join(a, b);
      if (points.length === 0) return assert.ok(octagons.isBottom(joined));
      const { lower, upper } = octagons.range(joined, form);
      assert.deepEqual([lower, upper], extremes(form, points));
    });
  });

  test("a join of points is their convex hull", () => {
    const corners = fc.array(fc.constantFrom(...POINTS), { minLength: 1, maxLength: 8 });
    const only = (point) =>
      polyhedra.constrain(
        polyhedra.top,
        VARIABLES.map((v) => equalTo(variableForm(v), point[v])),
      );
    check(corners, forms(5n), (points, form) => {
      const joined = points.map(only).reduce((a, b) => polyhedra.join(a, b));
      const rebuilt = polyhedra.constrain(polyhedra.top, polyhedra.constraints(joined));
      for (const store of [joined, rebuilt]) {
        const { lower, upper } = polyhedra.range(store, form);
        assert.deepEqual([lower, upper], extremes(form, points));
      }
    });
  });

  test("a join of polyhedra reaches no further than its sides, in any direction", () => {
    const stores = DOMAINS.polyhedra[1].map((system) => polyhedra.constrain(polyhedra.top, system));
    const directions = forms(1n).filter(({ terms }) => terms.size === 1);
    check(stores, stores, directions, (a, b, form) => {
      if (!a || !b) return;
      const expected = hull(polyhedra.range(a, form), polyhedra.range(b, form));
      const { lower, upper } = polyhedra.range(polyhedra.join(a, b), form);
      assert.deepEqual([lower, upper], [expected.lower, expected.upper]);
    });
  });

  test("a pack that outgrows its limit keeps its newest relation", () => {
    const step = (i) => atLeast(add(variableForm(`v${i + 1}`), variableForm(`v${i}`), -1n));
    for (const domain of [octagons, polyhedra]) {
      let store = domain.top;
      for (let i = 0; i < 40; i++) store = domain.constrain(store, [step(i)]);
      assert.ok(entails(domain, store, step(39)));
    }
  });
});
