/**
 * The deadline queue: a binary heap of nodes. It reads no clock and calls nothing.
 *
 * Execution can be broken off in the middle of a change. That may leave a node out, or in twice, but never leaves a
 * hole, so every function here still ends well until the queue has been built again.
 */

/** On Espruino, a field whose name has up to four letters takes one block of RAM, and any other takes two. */
export interface Node {
  /** Nodes leave by this time, and then by `turn`, the order in which they were queued. */
  rank: number;
  turn: number;
  /** Its position in the heap. */
  at: number;
  slack?: number;
}

/** The position of a node that has yet to be queued. */
export const NOT_QUEUED = 0x7fffffff;

/** In pages of 32, because Espruino finds an element by walking its array. Positions from `size` up are empty. */
const heap: Node[][] = [[]];
let size = 0;
let turns = 0;

/** Only the first element means anything outside this file. Reading it costs less than a call. */
export const queue: readonly Node[] = heap[0];

function at(position: number): Node {
  return heap[position >> 5][position & 31];
}

function put(node: Node, position: number): void {
  heap[(node.at = position) >> 5][position & 31] = node;
}

function precedes(node: Node, other: Node): boolean {
  return (node.rank - other.rank || node.turn - other.turn) < 0;
}

/**
 * Puts `node` in the hole at `position`, or as far above or below it as its rank demands. The loops' conditions are plain,
 * because Espruino misreads one without any error if Ctrl-C strikes as it skips a call in it.
 */
function settle(node: Node, position: number): void {
  let other: Node;
  for (; position; position = (position - 1) >> 1) {
    if (!precedes(node, (other = at((position - 1) >> 1)))) break;
    put(other, position);
  }
  for (let below: number; (below = position * 2 + 1) < size; position = below) {
    other = at(below);
    if (below + 1 < size && precedes(at(below + 1), other)) other = at(++below);
    if (precedes(node, other)) break;
    put(other, position);
  }
  put(node, position);
}

function append(node: Node): number {
  if (!heap[size >> 5]) heap.push([]);
  put(node, size);
  return size++;
}

/** Puts a node where its rank belongs, behind all others of that rank. */
export function requeue(node: Node): void {
  node.turn = ++turns;
  // A lone node at the root has nowhere to go.
  if (node.at || size !== 1) settle(node, node.at < size ? node.at : append(node));
}

export function unlink(node: Node): void {
  if (!size) return;
  const last = at(--size);
  heap[size >> 5][size & 31] = undefined as never;
  if (node.at < size) settle(last, node.at);
}

/** @seldom */
export function emptyQueue(): void {
  size = 0;
  heap.splice(1);
  heap[0].splice(0);
}

/** Adds a node that keeps its place among those of its rank. */
export function restore(node: Node): void {
  settle(node, append(node));
}

/**
 * The latest time to wake at that leaves every node within its slack. It lowers `wake` to suit the subtree at
 * `position`, which cannot happen if that is due after `wake`.
 */
export function nextWake(position: number, wake: number): number {
  const node = position < size && at(position);
  if (!node || node.rank >= wake) return wake;
  if (!node.slack) return node.rank;
  return nextWake(position * 2 + 2, nextWake(position * 2 + 1, Math.min(wake, node.rank + node.slack)));
}
