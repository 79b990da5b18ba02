/** `E`, `process`, and the globals that concern the whole interpreter. */
import type { BoardEvent } from '../../../hal/mock/virtual-board.ts';
import { ARITHMETIC, clip, RandomNumbers } from './arithmetic.ts';
import { bytesOf } from './bytes.ts';
import { createDate } from './date.ts';
import type { Globals, Machine } from './machine.ts';
import { Memory } from './memory.ts';
import { missingUtilities } from './not-simulated.ts';
import type { SerialPorts } from './serial.ts';
import { TimeZone } from './time-zone.ts';

const ROOM_TEMPERATURE = 21;
const SUPPLY_VOLTS = 3.3;
const SERIAL_NUMBER = '00000000-00000000';
const BLOCK_BYTES = 14;

/** For what changes nothing that a simulated program can see, such as how deeply the chip sleeps. */
const doNothing = (): void => undefined;

function watchdogUtilities({ hardware: { board }, realm, outlets }: Machine): Globals {
  let timeout = Infinity;
  let bite: BoardEvent | undefined;
  function kickWatchdog(): void {
    if (bite) board.unschedule(bite);
    if (timeout === Infinity) return;
    bite = board.scheduleInHardware(board.time + timeout, () => realm.isHalted || outlets.watchdogBites());
  }
  function enableWatchdog(seconds: number, automatic = true): void {
    timeout = automatic ? Infinity : seconds * 1e6;
    kickWatchdog();
  }
  return { enableWatchdog, kickWatchdog };
}

function randomUtilities({ realm }: Machine): Globals {
  const random = new RandomNumbers();
  realm.addMethods(realm.global.Math, {
    random: () => random.fraction(),
    randInt: (range: number) => (range > 0 ? Math.floor(random.fraction() * range) : random.integer()),
  });
  return { hwRand: () => random.integer(), srand: (seed: number) => random.seed(seed) };
}

function createProcess({ hardware: { profile }, realm }: Machine): object {
  const version = profile.minimumFirmware;
  const total = profile.blocks;
  return realm.exposeAll({
    version,
    env: {
      VERSION: version,
      BOARD: profile.firmwareIds[0],
      STORAGE: profile.storageBytes,
      SERIAL: SERIAL_NUMBER,
      CONSOLE: 'USB',
      MODULES: 'Storage',
    },
    // The host's heap says nothing about a board's.
    memory: () => ({ free: total, usage: 0, total, history: 0, gc: 0, gctime: 0, blocksize: BLOCK_BYTES }),
  });
}

/** What Espruino adds to the language's own objects. */
function extendLanguage({ realm }: Machine): void {
  const { global } = realm;
  realm.addMethods(global.Math, { clip, wrap: (value: number, limit: number) => value % limit });
  realm.addMethods(global.Object.prototype, {
    clone(this: object): object {
      return Object.assign(Array.isArray(this) ? [] : Object.create(Object.getPrototypeOf(this)), this);
    },
  });
  Object.defineProperty(global.ArrayBuffer.prototype, 'length', {
    get: Object.getOwnPropertyDescriptor(global.ArrayBuffer.prototype, 'byteLength')!.get,
  });
}

export function systemGlobals(machine: Machine, serials: SerialPorts): Globals {
  const { realm, outlets } = machine;
  const zone = new TimeZone();
  const memory = new Memory(machine);
  let flags = {};
  extendLanguage(machine);
  const E = realm.exposeAll({
    ...missingUtilities(),
    ...ARITHMETIC,
    ...watchdogUtilities(machine),
    ...randomUtilities(machine),
    setTimeZone: (hours: number) => zone.setHours(hours),
    setDST: (...rule: number[]) => zone.setRule(rule),
    getConsole: () => serials.consoleName,
    setConsole: (port: object | string | null) => serials.moveConsole(port),
    getAddressOf: (value: unknown) => memory.addressOf(value),
    getTemperature: () => ROOM_TEMPERATURE,
    getAnalogVRef: () => SUPPLY_VOLTS,
    getErrorFlags: () => [],
    getFlags: () => ({ ...flags }),
    setFlags: (changes: object) => void (flags = { ...flags, ...changes }),
    reboot: () => outlets.restart({ cause: 'reboot' }),
    defrag: doNothing,
    lockConsole: doNothing,
    setPassword: doNothing,
  });
  return {
    ...memory.globals(),
    E,
    Date: createDate(machine, zone),
    process: createProcess(machine),
    atob: (base64: string) => Buffer.from(String(base64), 'base64').toString('latin1'),
    btoa: (data: unknown) => Buffer.from(bytesOf(data)).toString('base64'),
    getSerial: () => SERIAL_NUMBER,
    setDeepSleep: doNothing,
    setBusyIndicator: doNothing,
    setSleepIndicator: doNothing,
    echo: doNothing,
  };
}
