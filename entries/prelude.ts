/** Runs before the application in every bundle, so that it finds a kernel. */
import { stop } from '#engine';
import { forwardHandles, ticklessSource } from '#tickless';
import { launch } from '../firmware/kernel/boot.ts';
import { SLOTS } from '../firmware/kernel/engine/contract.ts';

forwardHandles(stop);
launch({ hal: ticklessSource(), tickHz: 1000, maxTimers: SLOTS });
