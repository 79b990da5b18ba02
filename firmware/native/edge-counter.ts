/** The routines of c/edge-counter.c. */
import * as code from './generated/edge-counter.generated.ts';
import { routine, unpack } from './image.ts';

export interface EdgeRoutines {
  /** For a watch with `irq`. */
  onEdge: () => void;
  count: () => number;
  /** Locks the code where it is, or lets it move again. */
  hold(held: boolean): void;
}

/** @seldom */
export function createEdgeRoutines(): EdgeRoutines {
  const image = unpack(code.SIZE, code.fill);
  return {
    onEdge: routine(image, code.onEdge),
    count: routine(image, code.count),
    hold: routine(image, code.hold, image),
  };
}
