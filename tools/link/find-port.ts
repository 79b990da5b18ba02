import { messageOf, UserError } from '../errors.ts';

export interface PortListing {
  readonly path: string;
  readonly vendorId?: string;
  readonly manufacturer?: string;
}

/** The one USB serial port. With several it does not guess, because the next step is to type at the device. */
export async function findPort(list: () => Promise<PortListing[]> = listSerialPorts): Promise<string> {
  const ports = await list().catch((error: unknown) => {
    throw new UserError(`Cannot list the serial ports (${messageOf(error)}). Name one with --port.`);
  });
  // A PC lists dozens of built-in UARTs that have nothing behind them. Those have no vendor.
  const usbPorts = ports.filter((port) => port.vendorId);
  if (usbPorts.length === 1) return usbPorts[0].path;
  if (usbPorts.length === 0)
    throw new UserError('No USB serial port found. Plug the board in, or name its port with --port.');
  throw new UserError(
    `There are several serial ports: ${usbPorts.map(describePort).join(', ')}. Choose one with --port.`,
  );
}

async function listSerialPorts(): Promise<PortListing[]> {
  const { SerialPort } = await import('serialport');
  return SerialPort.list();
}

function describePort({ path, manufacturer }: PortListing): string {
  return manufacturer ? `${path} (${manufacturer})` : path;
}
