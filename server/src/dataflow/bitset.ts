/**
 * Immutable sets of small numbers. A set is a binary tree of 32-bit words, in which word `w` lies
 * at the end of the path that the binary digits of `w + 1` spell. Results share the subtrees that
 * didn't change, so the sets of a whole program cost only what differs between neighbours.
 */
export type BitSet = Tree | null;

interface Tree {
  readonly word: number;
  readonly left: BitSet;
  readonly right: BitSet;
}

export const EMPTY: BitSet = null;

export function singleton(member: number): BitSet {
  let tree: Tree = { word: 1 << (member & 31), left: null, right: null };
  for (let place = (member >> 5) + 1; place > 1; place >>= 1) {
    tree = place & 1 ? { word: 0, left: null, right: tree } : { word: 0, left: tree, right: null };
  }
  return tree;
}

export function union(a: BitSet, b: BitSet): BitSet {
  if (!a || !b || a === b) return a ?? b;
  return rebuild(a, b, a.word | b.word, union(a.left, b.left), union(a.right, b.right));
}

export function intersection(a: BitSet, b: BitSet): BitSet {
  if (!a || !b || a === b) return a && b;
  const left = intersection(a.left, b.left);
  return rebuild(a, b, a.word & b.word, left, intersection(a.right, b.right));
}

export function difference(a: BitSet, b: BitSet): BitSet {
  if (!a || !b) return a;
  if (a === b) return null;
  return rebuild(a, a, a.word & ~b.word, difference(a.left, b.left), difference(a.right, b.right));
}

export function equal(a: BitSet, b: BitSet): boolean {
  if (!a || !b || a === b) return a === b;
  return a.word === b.word && equal(a.left, b.left) && equal(a.right, b.right);
}

/** The highest first, and at most `limit` of them. */
export function membersOf(set: BitSet, limit = Infinity): number[] {
  const members: number[] = [];
  for (const [first, word] of wordsOf(set).sort(([a], [b]) => b - a)) {
    for (let rest = word; rest !== 0 && members.length < limit;) {
      const bit = 31 - Math.clz32(rest);
      members.push(first + bit);
      rest ^= 1 << bit;
    }
  }
  return members;
}

export function sizeOf(set: BitSet): number {
  if (!set) return 0;
  let size = sizeOf(set.left) + sizeOf(set.right);
  for (let rest = set.word; rest !== 0; rest &= rest - 1) size++;
  return size;
}

/** Numbers items as they come, so that sets of them can be bit sets. */
export class Universe<Item> {
  private readonly items: Item[] = [];
  private readonly singletons = new Map<Item, BitSet>();
  all: BitSet = EMPTY;

  add(item: Item): BitSet {
    const known = this.singletons.get(item);
    if (known) return known;
    const set = singleton(this.items.push(item) - 1);
    this.singletons.set(item, set);
    this.all = union(this.all, set);
    return set;
  }

  setOf(items: Iterable<Item>): BitSet {
    return unionOf(items, (item) => this.add(item));
  }

  itemsOf(set: BitSet): Item[] {
    return membersOf(set).map((member) => this.items[member]);
  }
}

export function unionOf<Item>(items: Iterable<Item>, setOf: (item: Item) => BitSet): BitSet {
  let set = EMPTY;
  for (const item of items) set = union(set, setOf(item));
  return set;
}

/** Sets by key, each empty until something is added. */
export class SetsByKey<Key> {
  private readonly sets = new Map<Key, BitSet>();

  add(key: Key, set: BitSet): void {
    this.sets.set(key, union(this.get(key), set));
  }

  get(key: Key): BitSet {
    return this.sets.get(key) ?? EMPTY;
  }

  unionOf(keys: Iterable<Key>): BitSet {
    return unionOf(keys, (key) => this.get(key));
  }
}

function rebuild(a: Tree, b: Tree, word: number, left: BitSet, right: BitSet): BitSet {
  if (word === a.word && left === a.left && right === a.right) return a;
  if (word === b.word && left === b.left && right === b.right) return b;
  return word === 0 && !left && !right ? null : { word, left, right };
}

type Word = [first: number, word: number];

/** Each word with the member that its lowest bit stands for. */
function wordsOf(set: BitSet, place = 1, found: Word[] = []): Word[] {
  if (!set) return found;
  if (set.word !== 0) found.push([(place - 1) * 32, set.word]);
  wordsOf(set.left, 2 * place, found);
  return wordsOf(set.right, 2 * place + 1, found);
}
