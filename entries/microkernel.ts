export * from '../firmware/api/microkernel.ts';
