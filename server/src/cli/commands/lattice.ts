import { Command } from "commander";
import { FiniteDomain } from "../../domains/finite/finite-domain";
import { parseLattice } from "../../domains/finite/lattice-file";
import { hasseDiagram, operatorTables, type OperatorTable } from "../../domains/finite/tables";
import { DOMAIN_NAMES, storeDomain } from "../../domains/registry";
import { TABLE_FORMATS, type Table } from "../../ide/tables";
import { printCondition } from "../../syntax/print";
import { Refusal, refusing } from "../failure";
import { STANDARD_INPUT } from "../files";
import { refuseProblems, sourceOf } from "../input";
import { tableFormatFlag, type TableFormat } from "../tables";

const FINITE_NAMES = DOMAIN_NAMES.filter((name) => finiteDomain(name)).join(", ");

const OPERATOR_TITLES: Readonly<Record<OperatorTable["operator"], string>> = {
  "⊔": "Join",
  "⊓": "Meet",
  "+": "Sum",
  "-": "Difference",
  "*": "Product",
  "/": "Quotient",
  "%": "Remainder",
};

export const latticeCommand = new Command("lattice")
  .description("print the order and the operator tables of a finite domain")
  .argument("<domain>", `${FINITE_NAMES}, a .lattice file, or - for standard input`)
  .addOption(tableFormatFlag())
  .action((name: string, { format }: { format: TableFormat }) => {
    const lattice = describe(domainNamed(name));
    const output =
      format === "json"
        ? `${JSON.stringify(lattice, undefined, 2)}\n`
        : tablesOf(lattice).map(TABLE_FORMATS[format]).join("\n");
    process.stdout.write(output);
  });

interface Description {
  readonly elements: readonly { name: string; meaning: string; below: readonly string[] }[];
  readonly tables: readonly OperatorTable[];
}

function domainNamed(name: string): FiniteDomain {
  const isFile = name === STANDARD_INPUT || /[./\\]/.test(name);
  if (isFile) {
    const text = sourceOf(name);
    const { domain, problems } = parseLattice(text);
    refuseProblems(name, text, problems);
    return domain!;
  }
  const domain = refusing(() => finiteDomain(name));
  if (domain) return domain;
  throw new Refusal(`"${name}" has no tables. Give one of ${FINITE_NAMES}, or a .lattice file.`);
}

function finiteDomain(name: string): FiniteDomain | undefined {
  const { valueDomain } = storeDomain(name);
  return valueDomain instanceof FiniteDomain ? valueDomain : undefined;
}

function describe(domain: FiniteDomain): Description {
  const { nodes, edges } = hasseDiagram(domain);
  const elements = nodes.map(({ name, meaning }, index) => ({
    name,
    meaning: printCondition(meaning),
    below: edges.filter(([lower]) => lower === index).map(([, upper]) => nodes[upper].name),
  }));
  return { elements, tables: operatorTables(domain) };
}

function tablesOf({ elements, tables }: Description): Table[] {
  const names = elements.map(({ name }) => name);
  const order = elements.map(({ name, meaning, below }) => [name, meaning, below.join(", ")]);
  return [
    { title: "Order", rows: [["Element", "Means", "Directly below"], ...order], notes: [] },
    ...tables.map(({ operator, rows }) => ({
      title: `${OPERATOR_TITLES[operator]}: row ${operator} column`,
      rows: [[operator, ...names], ...rows.map((row, index) => [names[index], ...row])],
      notes: [],
    })),
  ];
}
