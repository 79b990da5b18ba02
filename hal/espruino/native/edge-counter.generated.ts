// Generated from edge-counter.c by `npm run native`. Do not edit.
export const BYTES = 'ACgJ0AVLe0QaaAEyGmAAKgLRWmgBMlpgcEfARhYAAAAAAAAAAAAAAA==';
export const SIZE = 40;
export const onEdge = 1;
