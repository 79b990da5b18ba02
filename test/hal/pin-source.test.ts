import { describePinSource } from './pin-source.ts';

// The long test gives the machine code the same cases.
describePinSource('portable');
