import { RP2040 } from 'rp2040js';
import type { Memory } from './memory.ts';

export type Core = RP2040['core'];

const CortexM0 = new RP2040().core.constructor as new (bus: unknown) => Core;

function undefinedInstruction(): never {
  throw new Error('an undefined instruction');
}

/** The processor of rp2040js on its own, with `memory` in place of the rest of the chip. */
export function createCore(memory: Memory): Core {
  return new CortexM0({
    readUint8: memory.readUint8.bind(memory),
    readUint16: memory.readUint16.bind(memory),
    readUint32: memory.readUint32.bind(memory),
    writeUint8: memory.writeUint8.bind(memory),
    writeUint16: memory.writeUint16.bind(memory),
    writeUint32: memory.writeUint32.bind(memory),
    onBreak: undefinedInstruction,
    logger: { warn: undefinedInstruction },
  });
}
