/** Code that we can read, and that courses read in different ways. */
import { quote, syntaxError } from "../problems";
import type { Problem, Procedure, Span, Statement, While } from "../tree";
import { visitNodes, visitStatements, variablesOf } from "../walk";

/** For a `for … to`, whose bound some courses evaluate only once. */
export function movingBound({ condition, body, step }: While, bound: Span): Problem | undefined {
  if (condition.kind !== "comparison") return undefined;
  const inputs = variablesOf(condition.right);
  let moves = false;
  visitNodes(condition.right, ({ kind }) => (moves ||= kind === "random"));
  for (const part of inputs.size > 0 ? [body, step] : []) {
    visitStatements(part, (statement) => (moves ||= inputs.has(assignedBy(statement) ?? "")));
  }
  if (!moves) return undefined;
  const message =
    "This bound is evaluated before each round, and it can change. To evaluate it once, assign it to a variable before the loop.";
  return { code: "moving-bound", message, ...bound };
}

/** In Pascal, a function gives its result by assigning to its own name. */
export function resultByName({ name, nameSpan, body }: Procedure): Problem | undefined {
  let [assignsName, returns] = [false, false];
  visitStatements(body, (statement) => {
    assignsName ||= assignedBy(statement) === name;
    returns ||= statement.kind === "return" || statement.kind === "broken";
  });
  if (!assignsName || returns) return undefined;
  return syntaxError(
    nameSpan,
    `A result given by assigning to ${quote(name)} is not read: write \`return\` and the value.`,
  );
}

function assignedBy(statement: Statement): string | undefined {
  if (statement.kind === "assignCell") return statement.target.array.variable;
  return "target" in statement ? statement.target?.variable : undefined;
}
