/**
 * The deadline queue: a binary heap of nodes. It reads no clock and calls nothing.
 *
 * Execution can be broken off in the middle of a change. That may leave a node out, or in twice, but never leaves a
 * hole, so every function here still ends well until `rebuild` has put the queue right.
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

const heap: Node[] = [];
let turns = 0;

/** Only the first element means anything outside this file. Reading it costs less than a call. */
export const queue: readonly Node[] = heap;

/** Puts `node` in the hole at `position`, or as far below it as its rank demands. */
function sink(node: Node, position: number): void {
  let child: Node;
  let other: Node;
  let below: number;
  while ((child = heap[(below = position * 2 + 1)])) {
    if ((other = heap[below + 1]) && (other.rank - child.rank || other.turn - child.turn) < 0) child = heap[++below];
    if ((node.rank - child.rank || node.turn - child.turn) < 0) break;
    heap[(child.at = position)] = child;
    position = below;
  }
  heap[(node.at = position)] = node;
}

/** Returns the position that `node` rises to from the hole at `position`. */
function rise(node: Node, position: number): number {
  let parent: Node;
  while (position && (node.rank - (parent = heap[(position - 1) >> 1]).rank || node.turn - parent.turn) < 0) {
    heap[(parent.at = position)] = parent;
    position = (position - 1) >> 1;
  }
  return position;
}

/** Puts a node where its rank belongs, behind all others of that rank. One that is not in the heap yet has `at` beyond its end. */
export function requeue(node: Node): void {
  node.turn = ++turns;
  sink(node, node.at && rise(node, Math.min(node.at, heap.length)));
}

export function unlink(node: Node): void {
  const last = heap.pop()!;
  if (node.at < heap.length) sink(last, node.at && rise(last, node.at));
}

/** Makes the queue hold just these nodes. */
export function rebuild(nodes: (Node | undefined)[]): void {
  heap.splice(0);
  nodes.forEach((node) => node && sink(node, rise(node, heap.length)));
}

/**
 * The latest time to wake at that leaves every node within its slack. It lowers `wake` to suit the subtree at
 * `position`, which cannot happen if that is due after `wake`.
 */
export function nextWake(position: number, wake: number): number {
  const node = heap[position];
  if (!node || node.rank >= wake) return wake;
  if (!node.slack) return node.rank;
  return nextWake(position * 2 + 2, nextWake(position * 2 + 1, Math.min(wake, node.rank + node.slack)));
}
