export * from '../firmware/api/bx.ts';
