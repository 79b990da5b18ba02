export * from '../firmware/api/zephyr.ts';
