/** What the outside world does to a simulated board: the values of `sim --at` and `--wave`. */
import { parseDate } from '../../firmware/console/date.ts';
import { parseDecimal, parseDuration, parseRate } from '../../firmware/console/duration.ts';
import { UserError, messageOf } from '../errors.ts';
import { SerialPort } from './serial-port.ts';
import type { Simulation } from './simulation.ts';

/** Longer than a button's debounce. */
const PRESS_TIME = 100_000;

export const ACTIONS =
  'set PIN LEVEL, press BUTTON, wave PIN RATE|off, send PORT TEXT, stall DURATION or date ISO-TIME';

/** Checks an action at once, and returns the function that carries it out. */
function parseAction(simulation: Simulation, text: string): () => void {
  const [, verb = '', rest = ''] = /^\s*(\S+)\s+(.*)$/s.exec(text) ?? [];
  const [, target = '', value = ''] = /^(\S+)\s*(.*)$/s.exec(rest) ?? [];
  switch (verb.toLowerCase()) {
    case 'set': {
      const [wire, level] = [simulation.pins.wire(target.toUpperCase()), parseDecimal(value.trim())];
      if (!(level <= 1)) throw new Error('a level is a number from 0 to 1');
      return () => wire.drive(level);
    }
    case 'press': {
      const wire = simulation.pins.wire(rest.trim().toUpperCase());
      return () => {
        wire.drive(1);
        simulation.at(simulation.now + PRESS_TIME, () => wire.drive(0));
      };
    }
    case 'wave': {
      const wire = simulation.pins.wire(target.toUpperCase());
      const hz = value.trim().toLowerCase() === 'off' ? undefined : parseRate(value);
      if (hz && hz > 1e6) throw new Error('a wave is at most 1000000Hz');
      return () => wire.setWave(hz);
    }
    case 'send': {
      const port = [...simulation.serials].find(([name]) => name.toLowerCase() === target.toLowerCase())?.[1];
      if (!port) throw new Error(`the ports are ${[...simulation.serials.keys()].join(', ')}`);
      return () => SerialPort.receive(port, value.replaceAll('\\r', '\r').replaceAll('\\n', '\n'));
    }
    case 'stall': {
      const duration = parseDuration(rest);
      return () => simulation.board.stall(duration * simulation.board.rate);
    }
    case 'date': {
      const date = parseDate(rest);
      return () => simulation.board.setWallClock(date);
    }
    default:
      throw new Error(`an action is ${ACTIONS}`);
  }
}

function withContext(option: string, text: string, apply: () => void): void {
  try {
    apply();
  } catch (error) {
    throw new UserError(`${option} ${JSON.stringify(text)}: ${messageOf(error)}`);
  }
}

/** `TIME ACTION`, as in `5s press BTN1`. */
export function scheduleStimulus(simulation: Simulation, text: string): void {
  withContext('--at', text, () => {
    const [, time, action] = /^(.*?)\s+((?:set|press|wave|send|stall|date)\s.*)$/is.exec(text.trim()) ?? [];
    if (!time) throw new Error(`the form is TIME ACTION, and an action is ${ACTIONS}`);
    simulation.at(parseDuration(time), parseAction(simulation, action));
  });
}

/** `PIN=RATE`, from power-on. */
export function startWave(simulation: Simulation, text: string): void {
  withContext('--wave', text, () => {
    if (!text.includes('=')) throw new Error('the form is PIN=RATE, as in D2=32768Hz');
    parseAction(simulation, `wave ${text.replace('=', ' ')}`)();
  });
}
