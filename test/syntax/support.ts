import assert from "node:assert/strict";
import { parse } from "../../server/src/syntax/parser";
import type { Fix, Program } from "../../server/src/syntax/tree";

/** A tree on one line, with every parenthesis written out. Takes generated trees too. */
export function sketch(node): string {
  const list = (nodes) => nodes.map(sketch).join(", ");
  switch (node.kind) {
    case "literal":
    case "truth":
      return String(node.value);
    case "negation":
      return `-(${sketch(node.operand)})`;
    case "not":
      return `!${sketch(node.operand)}`;
    case "arithmetic":
    case "comparison":
    case "logical":
      return `(${sketch(node.left)} ${node.op} ${sketch(node.right)})`;
    case "random":
      return `rand(${node.range ? list([node.range.low, node.range.high]) : ""})`;
    case "cell":
      return `${node.array.variable}[${sketch(node.index)}]`;
    case "length":
      return `len(${node.array.variable})`;
    case "quantified":
      return `(${node.quantifier} ${node.bound.variable} in ${sketch(node.low)}..${sketch(node.high)}: ${sketch(node.body)})`;
    case "assign":
    case "assignCell":
      return `${sketch(node.target)} := ${sketch(node.value)}`;
    case "declare":
      return `int ${sketch(node.target)}`;
    case "declareArray":
      return `array ${sketch(node.target)}[${sketch(node.length)}]`;
    case "assume":
    case "assert":
      return `${node.kind} ${sketch(node.condition)}`;
    case "print":
      return `print(${list(node.values)})`;
    case "call":
      return `${node.target ? `${sketch(node.target)} := ` : ""}${node.procedure}(${list(node.args)})`;
    case "return":
      return node.value ? `return ${sketch(node.value)}` : "return";
    case "if":
      return `if ${sketch(node.condition)} ${sketch(node.thenBranch)}${unlessEmpty("else", node.elseBranch)}`;
    case "while":
      return `while ${sketch(node.condition)} ${sketch(node.body)}${unlessEmpty("step", node.step)}`;
    case "block":
      return `{${node.statements.map(sketch).join("; ")}}`;
    case "broken":
    case "unreadable":
      return `<${list(node.names)}>`;
    default:
      return node.variable ?? node.kind;
  }
}

function unlessEmpty(word: string, block): string {
  return block?.statements.length > 0 ? ` ${word} ${sketch(block)}` : "";
}

export function sketchProgram({ procedures, body }: Pick<Program, "procedures" | "body">): string {
  const heads = [...procedures.values()].map(
    ({ name, parameters, body }) =>
      `proc ${name}(${parameters.map(sketch).join(", ")}) ${sketch(body)} `,
  );
  return heads.join("") + sketch(body).slice(1, -1);
}

/** The tree of a text that must be read without complaint. */
export function read(text: string): string {
  const program = parse(text);
  assert.deepEqual(complaints(program), [], text);
  return sketchProgram(program);
}

export function complaints({ errors, warnings }: Program): string[] {
  return [...errors, ...warnings].map(({ message }) => message);
}

export function applied(text: string, { edits }: Fix): string {
  const lastFirst = edits.toSorted((a, b) => b.start - a.start);
  return lastFirst.reduce(
    (result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end),
    text,
  );
}

export function commentsOf(text: string): string[] {
  return parse(text).comments.map(({ start, end }) => text.slice(start, end));
}
