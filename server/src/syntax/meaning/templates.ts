/** Simple statements apart from their place, which every edit before them moves. */
import type { Block, If, Skip, Span, Statement, While } from "../tree";
import type { Scope } from "../variables";
import type { Entry } from "./contents";

type Essence<S> = S extends Statement ? Omit<S, Exclude<keyof Skip, "kind">> : never;
export type Meaning = Essence<Exclude<Statement, If | While | Block>>;

/** Its span counts from the start of its piece. */
export interface Template extends Span {
  readonly meaning: Meaning;
  readonly content: Entry;
  readonly scope: Scope;
  readonly label: number | undefined;
  readonly implied: true | undefined;
}

/** Runs for each statement on each keystroke. A spread is ten times slower than a literal. */
export function placed(template: Template, origin: number): Statement {
  const { meaning, content, scope, label, implied } = template;
  const start = origin + template.start;
  const end = origin + template.end;
  switch (meaning.kind) {
    case "assign": {
      const { kind, target, value, declares } = meaning;
      return { kind, target, value, declares, start, end, origin, content, scope, label, implied };
    }
    case "assignCell": {
      const { kind, target, value } = meaning;
      return { kind, target, value, start, end, origin, content, scope, label, implied };
    }
    case "assume":
    case "assert": {
      const { kind, condition } = meaning;
      return { kind, condition, start, end, origin, content, scope, label, implied };
    }
    default:
      return Object.assign({ start, end, origin, content, scope, label, implied }, meaning);
  }
}
