/** Kosaraju's algorithm. Each component comes after all that it reaches. */
export function stronglyConnected<T>(
  nodes: readonly T[],
  successors: (node: T) => readonly T[],
  predecessors: (node: T) => readonly T[],
): T[][] {
  const visited = new Set<T>();
  const finished = nodes.flatMap((node) => postorder(node, predecessors, visited));
  const placed = new Set<T>();
  return finished
    .reverse()
    .map((node) => postorder(node, successors, placed))
    .filter((component) => component.length > 0);
}

/** Without recursion, since a chain of calls may be longer than the stack is deep. */
function postorder<T>(root: T, successors: (node: T) => readonly T[], visited: Set<T>): T[] {
  const order: T[] = [];
  const stack: { node: T; rest: Iterator<T> }[] = [];
  const open = (node: T): void => {
    if (visited.has(node)) return;
    visited.add(node);
    stack.push({ node, rest: successors(node).values() });
  };
  open(root);
  while (stack.length > 0) {
    const next = stack[stack.length - 1].rest.next();
    if (next.done) order.push(stack.pop()!.node);
    else open(next.value);
  }
  return order;
}
