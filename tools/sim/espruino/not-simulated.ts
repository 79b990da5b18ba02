/** What a real board has and the simulator lacks. Meeting one is no fault of the program's, and is reported apart. */

const SUBJECTS: [subject: string, names: string][] = [
  ['Bluetooth', 'NRF BluetoothDevice'],
  ['A screen', 'Graphics g Terminal LCD tv Layout clock_info'],
  ['A screen', 'E.showMenu E.showMessage E.showAlert E.showPrompt E.showScroller'],
  ['The hardware of this particular board', 'Bangle Puck Pixl Jolt Microbit Badge WioLTE Nucleo Thingy Qwiic'],
  [
    'The hardware of this particular board',
    'BTN4 BTN5 Q0 Q1 Q2 Q3 H2 H3 H4 H5 H6 H7 FET VIBRATE NodeMCU ESP32 ESP8266',
  ],
  ['Networking', 'Wifi EspruinoWiFi http net dgram tls url NetworkJS TelnetServer Telnet WIZnet CC3000'],
  ['A memory card', 'fs File E.openFile E.connectSDCard E.unmountSD'],
  ['Machine code', 'E.nativeCall E.asm E.compiledC'],
  ['The hardware timer', 'timer Waveform Stepper'],
  ['USB HID', 'E.setUSBHID E.sendUSBHID'],
  ['The inside of the interpreter', 'dump trace edit E.dumpStr E.dumpTimers E.setBootCode E.memoryArea E.memoryMap'],
  ["The chip's clock and power control", 'E.getClock E.setClock E.getPowerUsage E.getBattery E.setComparator'],
  [
    "This part of Espruino's library",
    'Flash crypto AES heatshrink neopixel locale tensorflow Uint24Array E.FFT E.pipe',
  ],
];

const subjects = new Map(SUBJECTS.flatMap(([subject, names]) => names.split(' ').map((name) => [name, subject])));
const gaps = new WeakSet<object>();

/** An error for the program to catch or not, which is reported as a gap in the simulator. */
export function gap(message: string): Error {
  const error = new Error(message);
  gaps.add(error);
  return error;
}

function explain(name: string): string | undefined {
  return subjects.has(name) ? `${subjects.get(name)} (${name}) is not simulated.` : undefined;
}

/** The error for a firmware module or function that is missing here, or nothing if Espruino has none of that name. */
export function gapFor(name: string): Error | undefined {
  const message = explain(name);
  return message === undefined ? undefined : gap(message);
}

/** The members of `E` that can only refuse. */
export function missingUtilities(): Record<string, () => never> {
  const refuse = (name: string) => (): never => {
    throw gapFor(name);
  };
  const names = [...subjects.keys()].filter((name) => name.startsWith('E.'));
  return Object.fromEntries(names.map((name) => [name.slice('E.'.length), refuse(name)]));
}

/** What to say of an uncaught error, if it is a gap. Missing globals stay undefined, so that `typeof NRF` works. */
export function describeGap(error: unknown): string | undefined {
  if (typeof error !== 'object' || error === null) return undefined;
  const { name, message } = error as Error;
  if (gaps.has(error)) return message;
  const [, missing] = (name === 'ReferenceError' && /^(\w+) is not defined$/.exec(message)) || [];
  return missing ? explain(missing) : undefined;
}
