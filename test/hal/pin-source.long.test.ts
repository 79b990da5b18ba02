import { describePinSource } from './pin-source.ts';

describePinSource('arm');
