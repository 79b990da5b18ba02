/** Runs before the application in every bundle, so that it finds a kernel. */
import { launch } from '../firmware/kernel/boot.ts';
import { ticklessSource } from '#tickless';

launch(ticklessSource(), { tickHz: 1000 });
