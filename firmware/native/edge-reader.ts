/** The routines of c/edge-reader.c. */
import type { EdgeReader } from '../../hal/edge-reader.ts';
import type { Hal } from '../../hal/hal.ts';
import * as code from './generated/edge-reader.generated.ts';
import { routine, unpack } from './image.ts';

/** @seldom */
export function createEdgeReader(readBoard: Hal['now'], count: () => number, compare: () => number): EdgeReader {
  const image = unpack(code.SIZE, code.fill);
  return {
    reset: routine(image, code.reset),
    advanceTo: routine(image, code.advanceTo),
    follow: routine(image, code.follow),
    now: routine(image, code.now, { image, readBoard, count, compare }),
  };
}
