import { setTimeout as delay } from 'node:timers/promises';
import { quietly } from '../../../tools/link/statements.ts';
import { LinuxBoard } from '../linux-board.ts';
import { ANNOUNCE, Board } from './board.ts';

const STEP_MS = 5;

/** Espruino's Linux interpreter, in real time. */
export class InterpreterBoard extends Board {
  private readonly interpreter = new LinuxBoard();
  private readonly startMs = performance.now();

  constructor() {
    super();
    this.interpreter.onData((text) => this.deliver(text));
  }

  get now(): number {
    return (performance.now() - this.startMs) / 1000;
  }

  write(text: string): void {
    this.interpreter.write(text);
  }

  powerCycle(): Promise<void> {
    return this.interpreter.restart();
  }

  protected step(): Promise<void> {
    return delay(STEP_MS);
  }

  protected async save(code: string): Promise<string> {
    return `${ANNOUNCE}require("Storage").write(".bootcde",${this.interpreter.share(code)});load();`;
  }

  protected override inputForRam(code: string): string {
    return quietly(`${ANNOUNCE}eval(${this.interpreter.share(code)});`);
  }

  protected release(): Promise<void> {
    return this.interpreter.close();
  }
}
