/** SMT-LIB verification conditions, so that a solver of the reader's choice can check our proofs. */
import { arrayOfLength, type Variable } from "../../syntax/variables";
import { RESULT, type Analysis } from "../analysis";
import { Aliasing } from "./aliasing";
import { atEntry, Claims, isCertifiable } from "./claims";
import { Contracts, type Contract } from "./contracts";
import { and, comment, Script, type Term } from "./script";
import { SymbolicState } from "./state";
import { PRELUDE } from "./terms";
import { Trust } from "./trust";
import { Verifier, type Workshop } from "./verifier";

/** Every condition is `unsat` when the invariants are inductive and imply the proved checks. */
export function certify(analysis: Analysis): string {
  const { program, options } = analysis;
  if (program.errors.length > 0)
    return `${comment("Not certified: the text has syntax errors.")}\n`;
  const script = new Script();
  const claims = new Claims(analysis, script);
  const contracts = new Contracts(script, claims);
  const workshop = { script, claims, contracts, trust: new Trust(claims) };
  const start = startingState(script, claims, (variable) => {
    const isLength = arrayOfLength(variable) !== undefined;
    return isLength || (options.initial === "zero" && claims.sortOf(variable) === "Int");
  });
  new Verifier(workshop).body(program.body, start);
  for (const procedure of claims.graph.openProcedures()) contracts.of(procedure);
  for (const contract of contracts.used.values()) verifyContract(contract, workshop);
  const header = [
    `Verification conditions from while-analyzer: ${script.conditionCount}, each to be answered unsat.`,
    ...omissions(workshop).map((omission) => `Not certified: ${omission}.`),
  ];
  return [...header.map(comment), "(set-logic ALL)", ...PRELUDE, "", script.toString(), ""].join(
    "\n",
  );
}

function verifyContract(contract: Contract, workshop: Workshop): void {
  const { procedure, site, requires, returns, leaves } = contract;
  const { script, claims } = workshop;
  script.note(`The body of ${procedure.name}, for any call that meets what it requires.`);
  const entry = startingState(script, claims, () => false);
  const arrays = [
    ...procedure.parameters.map(({ variable }) => variable),
    ...claims.graph.componentOf(procedure).globals,
  ].filter((variable) => claims.sortOf(variable) !== "Int");
  const aliasing = new Aliasing(script, arrays);
  aliasing.assumeConsistent(entry);
  entry.assume(requires((variable) => entry.get(variable)));
  const exit = new Verifier(workshop, contract, aliasing).body(procedure.body, entry.copy(), site);
  for (const global of claims.graph.componentOf(procedure).written) {
    if (claims.sortOf(global) === "Int") exit.set(atEntry(global), entry.get(global));
  }
  const ensures = and(
    returns((variable) => (variable === RESULT ? exit : entry).get(variable)),
    leaves((variable) => exit.get(variable)),
  );
  script.prove(
    `Line ${claims.lineOf(procedure)}: ${procedure.name} returns as claimed`,
    exit.reached,
    ensures,
  );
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

function omissions({ claims, trust }: Workshop): string[] {
  const checks = claims.analysis.checks().filter((check) => !isCertifiable(check));
  return [
    ...checks.map(({ site, span, verdict, basis }) => {
      const how = basis === "exploration" ? " by exploring every run, not by the invariants" : "";
      return `the ${site.kind} check on line ${claims.lineOf(span)} is ${verdict}${how}`;
    }),
    ...[...new Set(trust.calls)].map(
      (call) =>
        `the state after the call on line ${claims.lineOf(call)} is assumed, ` +
        `as it may say more than what is reported of ${call.procedure}`,
    ),
  ];
}
