import * as native from 'tickwork';
import * as bx from 'tickwork/bx';
import * as bz from 'tickwork/bz';
import * as hal from 'tickwork/hal';
import * as microkernel from 'tickwork/microkernel';
import * as rtems from 'tickwork/rtems';
import * as zephyr from 'tickwork/zephyr';
import { createEdgeCounter } from '#edge-counter';
import { createEdgeReader } from '#edge-reader';
import * as engine from '#engine';
import { createKernelSubject } from '../model/kernel-subject.ts';

global.library = Object.assign({}, native, bx, bz, hal, microkernel, rtems, zephyr, {
  engine,
  createEdgeCounter,
  createEdgeReader,
  createKernelSubject,
});
