/** SMT-LIB verification conditions, so that a solver of the reader's choice can check our proofs. */
import type { Procedure } from "../../syntax/tree";
import { arrayOfLength, lengthVariable, type Variable } from "../../syntax/variables";
import type { Analysis } from "../analysis";
import { Claims, isCertifiable } from "./claims";
import { Contracts, type Contract } from "./contracts";
import { apply, comment, Script, type Term } from "./script";
import { SymbolicState } from "./state";
import { PRELUDE } from "./terms";
import { Verifier } from "./verifier";

/** Every condition is `unsat` when the invariants are inductive and imply the proved checks. */
export function certify(analysis: Analysis): string {
  const { program, options } = analysis;
  if (program.errors.length > 0)
    return `${comment("Not certified: the text has syntax errors.")}\n`;
  const script = new Script();
  const claims = new Claims(analysis, script);
  const contracts = new Contracts(script, claims);
  const start = startingState(script, claims, (variable) => {
    const isLength = arrayOfLength(variable) !== undefined;
    return isLength || (options.initial === "zero" && claims.sortOf(variable) === "Int");
  });
  new Verifier(script, claims, contracts).body(program.body, start);
  for (const procedure of claims.graph.openProcedures()) contracts.of(procedure);
  for (const [procedure, contract] of contracts.used) {
    verifyProcedure(procedure, contract, script, claims, contracts);
  }
  const header = [
    `Verification conditions from while-analyzer: ${script.conditionCount}, each to be answered unsat.`,
    ...omissions(claims, contracts).map((omission) => `Not certified: ${omission}.`),
  ];
  return [...header.map(comment), "(set-logic ALL)", ...PRELUDE, "", script.toString(), ""].join(
    "\n",
  );
}

function verifyProcedure(
  procedure: Procedure,
  { requires, ensures }: Contract,
  script: Script,
  claims: Claims,
  contracts: Contracts,
): void {
  script.note(`The body of ${procedure.name}, for any call that meets what it requires.`);
  const entry = startingState(script, claims, () => false);
  const arrays = [
    ...procedure.parameters.map(({ variable }) => variable),
    ...claims.graph.componentOf(procedure).globals,
  ].filter((variable) => claims.sortOf(variable) !== "Int");
  for (const array of arrays) entry.assume(apply(">=", entry.get(lengthVariable(array)), "0"));
  entry.assume(requires((variable) => entry.get(variable)));
  const exit = new Verifier(script, claims, contracts, arrays).body(procedure.body, entry.copy());
  const parameters = new Set(procedure.parameters.map(({ variable }) => variable));
  const valueOf = (variable: Variable): Term =>
    (parameters.has(variable) ? entry : exit).get(variable);
  const title = `Line ${claims.lineOf(procedure)}: ${procedure.name} returns what it ensures`;
  script.prove(title, exit.reached, ensures(valueOf));
}

function startingState(
  script: Script,
  claims: Claims,
  isZero: (variable: Variable) => boolean,
): SymbolicState {
  const inputs = new Map<Variable, Term>();
  const sortOf = claims.sortOf.bind(claims);
  const initialValue = (variable: Variable): Term => {
    if (isZero(variable)) return "0";
    if (!inputs.has(variable)) inputs.set(variable, script.declare(variable, sortOf(variable)));
    return inputs.get(variable)!;
  };
  return new SymbolicState({ script, sortOf, initialValue });
}

function omissions(claims: Claims, contracts: Contracts): string[] {
  const checks = claims.analysis.checks().filter((check) => !isCertifiable(check));
  return [
    ...checks.map(({ site, span, verdict, basis }) => {
      const how = basis === "exploration" ? " by exploring every run, not by the invariants" : "";
      return `the ${site.kind} check on line ${claims.lineOf(span)} is ${verdict}${how}`;
    }),
    ...[...contracts.trusted].map(
      (call) =>
        `the state after the call on line ${claims.lineOf(call)} is assumed, ` +
        `as it may say more than the summary of all calls of ${call.procedure}`,
    ),
  ];
}
