import assert from "node:assert/strict";
import { describeStatus } from "../../client/src/status-text";

const NONE = { proved: 0, refuted: 0, failsIfReached: 0, unknown: 0, unreachable: 0 };

function check(status, expected) {
  const verdicts = status.verdicts && { ...NONE, ...status.verdicts };
  const { icon, label } = describeStatus({
    uri: "",
    version: 1,
    state: "done",
    ...status,
    verdicts,
  });
  assert.equal(`${icon}: ${label}`, expected);
}

suite("the status bar's words", () => {
  test("count unreachable checks as safe", () => {
    check({ verdicts: { proved: 2, unreachable: 1 } }, "check: 3/3 safe");
  });

  test("take their icon from the worst verdict", () => {
    check({ verdicts: { proved: 1, unknown: 1 } }, "warning: 1/2 safe");
    check({ verdicts: { unknown: 1, failsIfReached: 1 } }, "error: 0/2 safe");
    check({ verdicts: { proved: 1, refuted: 1 } }, "error: 1/2 safe");
  });

  test("call nothing safe when there are no checks, or the text is broken", () => {
    check({ verdicts: {} }, "check: no checks");
    check({ syntaxErrors: 1, verdicts: { proved: 1 } }, "error: 1 syntax error");
  });

  test("don't pass an internal error off as a program without checks", () => {
    check({}, "error: not analysed");
  });

  test("give the progress once there is some", () => {
    check({ state: "analyzing" }, "loading~spin: analysing");
    check({ state: "analyzing", progress: 0.999 }, "loading~spin: analysing 99%");
  });
});
