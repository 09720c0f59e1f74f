/**
 * A variable after name resolution. A global is its own name; any other is `name#owner`, where the
 * owner tells apart procedures, nested blocks and quantifiers. No source name can hold a `#`.
 */
export type Variable = string;

/** The local declarations in force, innermost first. Globals are not listed. */
export type Scope = { readonly variable: Variable; readonly outer: Scope } | undefined;

export function localVariable(name: string, owner: string): Variable {
  return `${name}#${owner}`;
}

export function isGlobal(variable: Variable): boolean {
  return !variable.includes("#");
}

/** The name as the author wrote it. */
export function sourceName(variable: Variable): string {
  return variable.replace(/#[^)]*/, "");
}

export function resolveName(scope: Scope, name: string): Variable {
  for (let entry = scope; entry; entry = entry.outer) {
    const { variable } = entry;
    if (variable[name.length] === "#" && variable.startsWith(name)) return variable;
  }
  return name;
}

/** False for a variable that is hidden, out of scope or made by the analysis. */
export function isVisible(scope: Scope, variable: Variable): boolean {
  const named = arrayOfLength(variable) ?? variable;
  return resolveName(scope, sourceName(named)) === named;
}

/** The variable that stands for an array's length in an abstract store. */
export function lengthVariable(array: Variable): Variable {
  return `len(${array})`;
}

export function arrayOfLength(variable: Variable): Variable | undefined {
  return variable.startsWith("len(") ? variable.slice(4, -1) : undefined;
}
