import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { ANNOUNCE, type StackUse, WiredBoard } from './board.ts';
import { chipProgram } from './chip-program.ts';

export type ChipName = 'stm32' | 'stm32-usb' | 'nrf52';

const RAM_START = 0x20000000;
const RAM_BYTES = { stm32: 96 * 1024, 'stm32-usb': 96 * 1024, nrf52: 64 * 1024 };
/** What the models fill RAM with at power-up. */
const UNTOUCHED = 0xa5;
const STM32_PORTS = 'ABCDEFGH';
const PINS_PER_PORT = 16;
/** Long enough for the banner to be printed and for the console to move to USB. */
const BOOT_SECONDS = { stm32: 1, 'stm32-usb': 0.3, nrf52: 1 };

/** An Espruino Pico or an nRF52832 board: its real firmware, on the models in `test/support/chip`. */
export class ChipBoard extends WiredBoard {
  /** Seconds since the start with the processor stopped, and the part of them with its clock stopped too. */
  readonly slept = { inAll: 0, deeply: 0 };
  private readonly awaited: { resolve(): void; reject(error: Error): void }[] = [];
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly ended: Promise<void>;
  private failure?: Error;
  private seconds = 0;
  private lastRead = Buffer.alloc(0);
  private stackEnd = 0;

  static async start(chip: ChipName, firmware: string): Promise<ChipBoard> {
    const board = new ChipBoard(await chipProgram(), chip, firmware);
    try {
      await board.run(BOOT_SECONDS[chip]);
      board.stackEnd = await board.ask('process.memory(false).stackEndAddress');
      await board.forgetStack();
      return board;
    } catch (error) {
      await board.close();
      throw error;
    }
  }

  private constructor(
    program: string,
    private readonly chip: ChipName,
    firmware: string,
  ) {
    super();
    this.child = spawn(program, [chip, firmware]);
    createInterface(this.child.stdout).on('line', (line) => this.hear(line));
    let complaint = '';
    this.child.stderr.on('data', (text) => (complaint += text));
    // The reason for a broken pipe is on standard error.
    this.child.stdin.on('error', () => undefined);
    this.ended = new Promise((resolve) => this.child.on('close', resolve)).then(() => {
      this.failure = new Error(`The emulated chip stopped: ${complaint.trim()}. Output:\n${this.lines.join('\n')}`);
      for (const { reject } of this.awaited.splice(0)) reject(this.failure);
    });
  }

  get now(): number {
    return this.seconds;
  }

  write(text: string): void {
    if (text !== '') this.tell(`type ${Buffer.from(text, 'latin1').toString('hex')}`);
  }

  setPin(pin: string, isHigh: boolean): void {
    this.tell(`drive ${this.pinNumber(pin)} ${Number(isHigh)}`);
  }

  setWave(pin: string, hz: number): void {
    this.tell(`wave ${this.pinNumber(pin)} ${hz}`);
  }

  powerCycle(): Promise<void> {
    return this.command('power-cycle');
  }

  /** A stack that has overflowed into the variables below it reads as full, or within a few bytes of that. */
  override async stack(): Promise<StackUse> {
    const size = RAM_START + RAM_BYTES[this.chip] - this.stackEnd;
    await this.command(`read ${this.stackEnd} ${size}`);
    return { deepest: size - this.lastRead.findIndex((byte) => byte !== UNTOUCHED), size };
  }

  /** Makes `stack` count from now. */
  forgetStack(): Promise<void> {
    return this.command(`clear-stack ${this.stackEnd}`);
  }

  protected step(until: number): Promise<void> {
    return this.command(`run ${Math.ceil(until * 1e9)}`);
  }

  /** The firmware makes an empty file, and its bytes are put straight into flash. */
  protected async save(code: string): Promise<string> {
    const bytes = Buffer.from(code);
    const create = `require("Storage").erase(".bootcde"),require("Storage").write(".bootcde","\\xff",0,${bytes.length})`;
    const address = await this.ask(`(${create},E.getAddressOf(require("Storage").read(".bootcde"),true))`);
    await this.command(`write ${address} ${bytes.toString('hex')}`);
    await this.forgetStack();
    return `${ANNOUNCE}load();`;
  }

  protected async release(): Promise<void> {
    this.child.kill();
    await this.ended;
  }

  private command(line: string): Promise<void> {
    if (this.failure) return Promise.reject(this.failure);
    this.child.stdin.write(`${line}\n`);
    return new Promise((resolve, reject) => this.awaited.push({ resolve, reject }));
  }

  /** A failure is thrown by the next command that is awaited. */
  private tell(line: string): void {
    this.command(line).catch(() => undefined);
  }

  private hear(line: string): void {
    const [kind, ...words] = line.split(' ');
    if (kind === 'output') this.deliver(Buffer.from(words[0], 'hex').toString('latin1'));
    if (kind === 'memory') this.lastRead = Buffer.from(words[0], 'hex');
    if (kind === 'pin') {
      const [pin, level, nanos] = words.map(Number);
      this.pinChanges.push({ pin: this.pinName(pin), isHigh: level === 1, seconds: nanos / 1e9 });
    }
    if (kind === 'done') {
      [this.seconds, this.slept.inAll, this.slept.deeply] = words.map((nanos) => Number(nanos) / 1e9);
      this.awaited.shift()?.resolve();
    }
  }

  private pinNumber(name: string): number {
    return Number(name.slice(1)) + (this.chip === 'nrf52' ? 0 : STM32_PORTS.indexOf(name[0]) * PINS_PER_PORT);
  }

  private pinName(pin: number): string {
    return this.chip === 'nrf52' ? `D${pin}` : `${STM32_PORTS[Math.floor(pin / PINS_PER_PORT)]}${pin % PINS_PER_PORT}`;
  }
}
