import type { Script } from 'node:vm';
import type { Realm } from '../sandbox/realm.ts';
import { busGlobals } from './buses.ts';
import { type Callback, emitNow, installEvents, invoke, listenersOf } from './events.ts';
import type { Globals, Machine, Restart } from './machine.ts';
import { moduleGlobals } from './modules.ts';
import { Pins } from './pins.ts';
import { SerialPorts } from './serial.ts';
import { systemGlobals } from './system.ts';
import { timerGlobals } from './timers.ts';
import { Watches } from './watches.ts';

/** The simulated Espruino, from one start to the next reset. */
export class Interpreter {
  readonly realm: Realm;
  readonly pins: Pins;
  /** The kernel's `cancel`, once it has asked to hear of its handles. */
  cancelHandle?: (handle: number) => unknown;

  private readonly machine: Machine;
  private readonly serials: SerialPorts;
  private readonly watches: Watches;
  /** The objects on which Espruino itself emits events, whatever the program does with their names. */
  private readonly emitters: { E: object; process: object };

  constructor(machine: Machine) {
    this.machine = machine;
    this.realm = machine.realm;
    this.pins = new Pins(machine);
    this.serials = new SerialPorts(machine);
    this.watches = new Watches(machine, this.pins);
    installEvents(machine, (emitter, event) => event === 'data' && this.serials.offerUnread(emitter));
    const globals = this.realm.exposeAll({
      ...this.pins.globals(),
      ...this.watches.globals(),
      ...this.serials.globals(),
      ...timerGlobals(machine, (handle) => this.cancelHandle?.(handle)),
      ...busGlobals(machine, this.pins),
      ...moduleGlobals(machine),
      ...systemGlobals(machine, this.serials),
      ...this.restartGlobals(),
    });
    this.emitters = { E: globals.E as object, process: globals.process as object };
    Object.assign(this.realm.global, globals);
  }

  /** Runs a program as Espruino runs `.bootcde`, and then its `init` listeners and `onInit`. */
  boot(program: Script | string): void {
    this.later(() => this.initialise());
    if (typeof program === 'string') this.realm.evaluate(program);
    else this.realm.run(program);
  }

  receive(port: string, text: string): void {
    this.serials.receive(this.serials.find(port), text);
  }

  /** Hands an error to the program's `uncaughtException` listeners. Returns whether there were any. */
  offerError(error: unknown, wasRejection: boolean): boolean {
    const { process } = this.emitters;
    if (listenersOf(process, 'uncaughtException').length === 0) return false;
    const offered = wasRejection ? new Error(`Unhandled promise rejection: ${String(error)}`) : error;
    return emitNow(this.machine, process, 'uncaughtException', this.realm.adopt(offered));
  }

  /** Ends the program, and lets go of the hardware. */
  shutDown(): void {
    const { board, wiring } = this.machine.hardware;
    this.realm.halt();
    this.watches.clearAll();
    board.dropProgram();
    for (const wire of wiring.wires) wire.release();
  }

  private initialise(): void {
    emitNow(this.machine, this.emitters.E, 'init');
    const { onInit } = this.realm.global;
    if (onInit) invoke(this.machine, onInit as Callback);
  }

  private later(action: () => void): void {
    const { board } = this.machine.hardware;
    board.schedule(board.time, action);
  }

  /** All three wait for the running code to return. */
  private restartGlobals(): Globals {
    const killAnd = (next: () => void): void => {
      this.later(() => emitNow(this.machine, this.emitters.E, 'kill'));
      this.later(next);
    };
    const restart = (how: Restart): void => killAnd(() => this.machine.outlets.restart(how));
    return {
      load: (file?: string) => restart({ cause: 'load', file }),
      reset: (erasesProgram?: boolean) => restart({ cause: 'reset', erasesProgram: !!erasesProgram }),
      save: (): void => {
        this.machine.outlets.notice(
          'save() keeps no image of RAM here: after a reset the program runs from its start.',
        );
        killAnd(() => this.initialise());
      },
    };
  }
}
