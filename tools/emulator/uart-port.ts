import type { RP2040 } from 'rp2040js';
import type { Chip, Clock } from './chip.ts';
import { Port } from './port.ts';

const BITS_PER_CHARACTER = 10;
const DEFAULT_BAUD = 9600;
const FIFO_DEPTH = 32;
const TRANSMIT_FIFO_FULL = 1 << 5;
const TRANSMIT_FIFO_EMPTY = 1 << 7;
const BUSY = 1 << 3;
const FLAG_REGISTER = 0x18;

type Alarm = ReturnType<Clock['createAlarm']>;

/** UART0, which Espruino calls `Serial1`. Characters take their real time in both directions. */
export class UartPort extends Port {
  private uart!: RP2040['uart'][number];
  private characterArrives!: Alarm;
  private characterLeaves!: Alarm;
  private transmitFifo: number[] = [];

  attach({ mcu, clock }: Chip): void {
    this.uart = mcu.uart[0];
    this.transmitFifo = [];
    this.characterArrives = clock.createAlarm(() => this.sendCharacter());
    this.characterLeaves = clock.createAlarm(() => this.receiveCharacter());
    this.uart.onByte = (byte): void => {
      if (this.transmitFifo.push(byte) === 1) this.characterLeaves.schedule(this.characterNanos);
    };
    this.reportTransmitFifo();
    this.startSending();
  }

  protected startSending(): void {
    if (this.hasQueued) this.characterArrives.schedule(this.characterNanos);
  }

  private get characterNanos(): number {
    return Math.round((BITS_PER_CHARACTER * 1e9) / (this.uart.baudDivider ? this.uart.baudRate : DEFAULT_BAUD));
  }

  private sendCharacter(): void {
    const [byte] = this.takeQueued(1);
    if (this.uart.enabled) this.uart.feedByte(byte);
    this.startSending();
  }

  private receiveCharacter(): void {
    const text = String.fromCharCode(...this.transmitFifo.splice(0, 1));
    if (this.transmitFifo.length > 0) this.characterLeaves.schedule(this.characterNanos);
    this.deliver(text);
  }

  /** rp2040js sends in no time, which would hide how long a slow port holds the firmware up. */
  private reportTransmitFifo(): void {
    const readRegister = this.uart.readUint32.bind(this.uart);
    this.uart.readUint32 = (offset): number => {
      const value = readRegister(offset);
      const waiting = this.transmitFifo.length;
      if (offset !== FLAG_REGISTER || waiting === 0) return value;
      return (value & ~TRANSMIT_FIFO_EMPTY) | BUSY | (waiting >= FIFO_DEPTH ? TRANSMIT_FIFO_FULL : 0);
    };
  }
}
