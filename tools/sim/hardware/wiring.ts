import type { BoardProfile } from '../../../boards/index.ts';
import type { VirtualBoard } from '../../../hal/mock/virtual-board.ts';
import { Wire } from './wire.ts';

/** A board's wires, under all of their names. */
export class Wiring {
  /** In the order of the pins' numbers. */
  readonly wires: Wire[] = [];
  readonly byName = new Map<string, Wire>();

  constructor(profile: BoardProfile, board: VirtualBoard, onOutput: (wire: Wire) => void) {
    const add = (name: string): Wire => {
      const wire = new Wire(name, board, onOutput);
      this.wires.push(wire);
      this.byName.set(name, wire);
      return wire;
    };
    profile.pins.forEach(add);
    for (const [alias, name] of Object.entries({ ...profile.leds, ...profile.buttons })) {
      // An LED or a button need not be a pin of the chip.
      const wire = this.byName.get(name) ?? add(name);
      this.byName.set(alias, wire);
      if (/^(LED|BTN)1$/.test(alias)) this.byName.set(alias.slice(0, 3), wire);
    }
  }

  /** By a name that a person typed. */
  find(name: string): Wire {
    const wire = this.byName.get(String(name).trim().toUpperCase());
    if (!wire) throw new Error(`this board has no pin ${String(name)}`);
    return wire;
  }
}
