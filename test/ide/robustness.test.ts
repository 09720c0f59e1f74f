import assert from "node:assert/strict";
import fc from "fast-check";
import { Session } from "../../server/src/analysis/session";
import { actionsIn } from "../../server/src/ide/actions";
import { completionsAt } from "../../server/src/ide/completion";
import { diagnosticsOf } from "../../server/src/ide/diagnostics";
import { hintsIn } from "../../server/src/ide/hints";
import { hoverAt } from "../../server/src/ide/hover";
import { pointAt, wholeText } from "../../server/src/ide/locate";
import { referencesAt } from "../../server/src/ide/navigation";
import { foldsOf, symbolsOf, type OutlineSymbol } from "../../server/src/ide/outline";
import { signatureAt } from "../../server/src/ide/signature";
import { tokensIn } from "../../server/src/ide/tokens";
import { finish } from "../../server/src/semantics/task";
import type { Span } from "../../server/src/syntax/tree";
import { propertySettings } from "../support/property";
import { randomPrograms } from "../support/random-programs";

const HINTS = { invariants: true, checks: true, values: true, maxLength: 60 };

function assertWithin(inner: Span, outer: Span) {
  const isWithin = outer.start <= inner.start && inner.start <= inner.end && inner.end <= outer.end;
  assert.ok(isWithin, `${inner.start}..${inner.end} is not within ${outer.start}..${outer.end}`);
}

/** VS Code rejects the whole outline when one name lies outside its symbol. */
function assertNested(symbols: readonly OutlineSymbol[], outer: Span) {
  for (const symbol of symbols) {
    assert.notEqual(symbol.name.trim(), "");
    assertWithin(symbol, outer);
    assertWithin(symbol.nameSpan, symbol);
    assertNested(symbol.children, symbol);
  }
}

function checkEveryFeature(text: string, offsets: readonly number[]) {
  const analysis = new Session().update(text);
  const { program } = analysis;
  const whole = wholeText(program);
  const hints = hintsIn(analysis, whole, HINTS);
  const spans: Span[] = [
    ...hints.map(({ offset }) => pointAt(offset)),
    ...diagnosticsOf(analysis).flatMap((diagnostic) => [diagnostic, ...(diagnostic.related ?? [])]),
    ...finish(tokensIn(program, whole)),
  ];
  for (const offset of offsets) {
    spans.push(hoverAt(analysis, offset) ?? whole, ...finish(referencesAt(program, offset)));
    spans.push(...actionsIn(analysis, pointAt(offset)).flatMap(({ edits }) => edits));
    finish(completionsAt(program, offset));
    signatureAt(program, offset);
  }
  for (const span of spans) assertWithin(span, whole);
  for (const { label } of hints) assert.match(label, /^.{1,60}$/u);
  for (const { endLine } of foldsOf(program)) assert.ok(endLine < text.split("\n").length);
  assertNested(finish(symbolsOf(program)), whole);
}

suite("every editor feature", () => {
  test("gives places inside the text, on random programs with a stretch cut out", () => {
    const programs = randomPrograms({ arrays: true, procedures: true });
    const places = fc.array(fc.noBias(fc.nat()), { minLength: 20, maxLength: 20 });
    const property = fc.property(
      programs,
      places,
      fc.nat(12),
      (program, [cut, ...rest], length) => {
        const at = cut % (program.length + 1);
        const text = program.slice(0, at) + program.slice(at + length);
        checkEveryFeature(text, [at, ...rest.map((place) => place % (text.length + 1))]);
      },
    );
    fc.assert(property, propertySettings(20));
  });

  test("does so at each keystroke of a program in a course's spelling", () => {
    const text =
      "proc p(val x, res y) is y := x end;\nfor i := 1 to 3 do repeat call p(i, z) until z > 0 od";
    for (let end = 0; end <= text.length; end++)
      checkEveryFeature(text.slice(0, end), [end >> 1, end]);
  });
});
