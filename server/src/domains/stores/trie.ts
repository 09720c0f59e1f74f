/**
 * A persistent hash trie keyed by variables. Its shape depends only on its keys, and an operation
 * hands back every subtree that it leaves alone, so comparing two maps costs what differs.
 */
import type { Variable } from "../../syntax/variables";

/** `undefined` is the empty map. */
export type Trie<V> = Leaf<V> | Branch<V> | undefined;

interface Leaf<V> {
  readonly children: undefined;
  readonly variable: Variable;
  readonly hash: number;
  readonly value: V;
  text: string | undefined;
}

/** Holds at least two leaves. */
interface Branch<V> {
  readonly children: readonly Trie<V>[];
  text: string | undefined;
}

const BITS = 3;
const WIDTH = 1 << BITS;
const HASH_DIGITS = 10;
const DIGITS_PER_CHARACTER = 6;

export function get<V>(trie: Trie<V>, variable: Variable): V | undefined {
  const hash = hashOf(variable);
  for (let depth = 0; trie?.children; depth++) trie = trie.children[digit(variable, hash, depth)];
  return trie?.variable === variable ? trie.value : undefined;
}

/** An undefined value removes the variable. */
export function set<V>(trie: Trie<V>, variable: Variable, value: V | undefined): Trie<V> {
  return setAt(trie, variable, hashOf(variable), value, 0);
}

export function forEach<V>(trie: Trie<V>, visit: (variable: Variable, value: V) => void): void {
  if (trie?.children) for (const child of trie.children) forEach(child, visit);
  else if (trie) visit(trie.variable, trie.value);
}

/**
 * Merges the values of the variables that both maps hold; an undefined result removes one. `merge`
 * must be idempotent, since shared subtrees are kept unseen.
 */
export function combine<V>(
  a: Trie<V>,
  b: Trie<V>,
  unmatched: "keep" | "drop",
  merge: (a: V, b: V) => V | undefined,
  depth = 0,
): Trie<V> {
  if (a === b) return a;
  if (!a || !b) return unmatched === "keep" ? (a ?? b) : undefined;
  if (!a.children && !b.children && a.variable === b.variable) {
    const value = a.value === b.value ? a.value : merge(a.value, b.value);
    if (value === a.value) return a;
    return value === b.value ? b : leaf(a.variable, a.hash, value);
  }
  const children: Trie<V>[] = [];
  for (let index = 0; index < WIDTH; index++) {
    const [first, second] = [childOf(a, index, depth), childOf(b, index, depth)];
    children.push(combine(first, second, unmatched, merge, depth + 1));
  }
  if (hasChildren(a, children)) return a;
  return hasChildren(b, children) ? b : branch(children);
}

/** Whether `a` holds every variable of `b`, with a value that passes the reflexive `test`. */
export function covers<V>(
  a: Trie<V>,
  b: Trie<V>,
  test: (a: V, b: V) => boolean,
  depth = 0,
): boolean {
  if (a === b || !b) return true;
  if (!a) return false;
  if (!a.children) return !b.children && a.variable === b.variable && test(a.value, b.value);
  return a.children.every((child, index) =>
    covers(child, childOf(b, index, depth), test, depth + 1),
  );
}

/** Each subtree remembers its text, so a map must always be given the same `describeValue`. */
export function describe<V>(trie: Trie<V>, describeValue: (value: V) => string): string {
  if (!trie) return "";
  return (trie.text ??= trie.children
    ? trie.children.reduce((text, child) => text + describe(child, describeValue), "")
    : `${trie.variable}=${describeValue(trie.value)};`);
}

function setAt<V>(
  trie: Trie<V>,
  variable: Variable,
  hash: number,
  value: V | undefined,
  depth: number,
): Trie<V> {
  if (!trie) return leaf(variable, hash, value);
  if (!trie.children && trie.variable === variable) {
    return trie.value === value ? trie : leaf(variable, hash, value);
  }
  const index = digit(variable, hash, depth);
  const before = childOf(trie, index, depth);
  const after = setAt(before, variable, hash, value, depth + 1);
  if (after === before) return trie;
  const children = trie.children?.slice() ?? new Array<Trie<V>>(WIDTH).fill(undefined);
  if (!trie.children) children[digit(trie.variable, trie.hash, depth)] = trie;
  children[index] = after;
  return value === undefined ? branch(children) : { children, text: undefined };
}

function leaf<V>(variable: Variable, hash: number, value: V | undefined): Trie<V> {
  if (value === undefined) return undefined;
  return { children: undefined, variable, hash, value, text: undefined };
}

function branch<V>(children: readonly Trie<V>[]): Trie<V> {
  const [first, second] = children.filter((child) => child !== undefined);
  return second || first?.children ? { children, text: undefined } : first;
}

/** A leaf counts as a branch with itself as the only child. */
function childOf<V>(node: Leaf<V> | Branch<V>, index: number, depth: number): Trie<V> {
  if (node.children) return node.children[index];
  return digit(node.variable, node.hash, depth) === index ? node : undefined;
}

function hasChildren<V>(node: Leaf<V> | Branch<V>, children: readonly Trie<V>[]): boolean {
  return node.children?.every((child, index) => child === children[index]) ?? false;
}

/** When the hash runs out, the name's own characters tell colliding variables apart. */
function digit(variable: Variable, hash: number, depth: number): number {
  if (depth < HASH_DIGITS) return (hash >>> (BITS * depth)) % WIDTH;
  const position = depth - HASH_DIGITS;
  const character = variable.charCodeAt(Math.floor(position / DIGITS_PER_CHARACTER));
  return (character >>> (BITS * (position % DIGITS_PER_CHARACTER))) % WIDTH;
}

/** FNV-1a, folded to 30 bits so that it stays an unboxed integer. */
function hashOf(variable: Variable): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < variable.length; index++) {
    hash = Math.imul(hash ^ variable.charCodeAt(index), 0x01000193);
  }
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}
