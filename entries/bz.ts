export * from '../firmware/api/bz.ts';
