import type { Table } from '../table.ts';
import { manualTick } from './manual-tick.ts';
import { pending } from './pending.ts';
import { sizes } from './sizes.ts';
import { timekeeping } from './timekeeping.ts';
import { otherCosts, workloads } from './workloads.ts';

export const TABLES: Table[] = [workloads, otherCosts, manualTick, sizes, timekeeping, pending];
