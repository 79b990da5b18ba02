import { USBCDC } from 'rp2040js';
import type { Chip, Clock } from './chip.ts';
import { Port } from './port.ts';

const VBUS_SENSE_PIN = 24;
const FRAME_NANOS = 1e6;
const BYTES_PER_FRAME = 32;
const DTR_AND_RTS = 3;
const XON = 0x11;
const XOFF = 0x13;

/** The USB console. The firmware sleeps only while it is closed, and drops what is printed meanwhile. */
export class UsbPort extends Port {
  /** Whether the board has come up as a USB device since its last power-up. */
  isEnumerated = false;
  private isOpen = true;
  private isPaused = false;
  private device!: USBCDC;
  private nextFrame!: ReturnType<Clock['createAlarm']>;

  attach({ mcu, clock }: Chip): void {
    this.isEnumerated = this.isPaused = false;
    mcu.gpio[VBUS_SENSE_PIN].setInputValue(true);
    this.nextFrame = clock.createAlarm(() => this.sendFrame());
    this.device = new USBCDC(mcu.usbCtrl);
    this.device.onSerialData = (bytes): void => this.receive(bytes);
    this.device.onDeviceConnected = (): void => {
      this.isEnumerated = true;
      // The request that opens the port is still in flight.
      if (!this.isOpen) clock.createAlarm(() => this.setOpen(this.isOpen)).schedule(FRAME_NANOS);
      this.startSending();
    };
  }

  open(): void {
    this.setOpen(true);
  }

  close(): void {
    this.setOpen(false);
  }

  protected startSending(): void {
    if (this.hasQueued && this.isEnumerated && this.isOpen && !this.isPaused) this.nextFrame.schedule(FRAME_NANOS);
  }

  private setOpen(isOpen: boolean): void {
    this.isOpen = isOpen;
    // rp2040js opens the port by itself, and has no public way to close it.
    if (this.isEnumerated) this.device['cdcSetControlLineState'](isOpen ? DTR_AND_RTS : 0);
    this.startSending();
  }

  private sendFrame(): void {
    // A busy board takes nothing, and a backlog released at once would overrun its input buffer.
    if (this.device.txFIFO.empty) {
      for (const byte of this.takeQueued(BYTES_PER_FRAME)) this.device.sendSerialByte(byte);
    }
    this.startSending();
  }

  private receive(bytes: Uint8Array): void {
    let text = '';
    for (const byte of bytes) {
      if (byte === XON || byte === XOFF) this.setPaused(byte === XOFF);
      else text += String.fromCharCode(byte);
    }
    if (text) this.deliver(text);
  }

  private setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.startSending();
  }
}
