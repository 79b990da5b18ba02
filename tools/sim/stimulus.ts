/** Carries out what the outside world does to a simulated board. */
import { messageOf, UserError } from '../errors.ts';
import { type Action, parseAction, parseTimedAction, PRESS_TIME } from './actions.ts';
import { portNames } from './espruino/serial.ts';
import type { Simulation } from './simulation.ts';

/** The board's own spelling of a port's name. */
export function findPort({ hardware }: Simulation, typed: string): string {
  const names = portNames(hardware.profile);
  const port = names.find((name) => name.toLowerCase() === String(typed).toLowerCase());
  if (!port) throw new Error(`the ports are ${names.join(', ')}`);
  return port;
}

/** Checks an action against the board at once, and returns the function that carries it out. */
export function prepareAction(simulation: Simulation, action: Action): () => void {
  const { board, wiring } = simulation.hardware;
  switch (action.kind) {
    case 'set': {
      const wire = wiring.find(action.pin);
      return () => wire.drive(action.level);
    }
    case 'press': {
      const wire = wiring.find(action.pin);
      return () => {
        wire.drive(1);
        simulation.at(simulation.now + PRESS_TIME, () => wire.drive(0));
      };
    }
    case 'wave': {
      const wire = wiring.find(action.pin);
      return () => (action.hz === undefined ? wire.stopWave() : wire.startWave(action.hz));
    }
    case 'send': {
      const port = findPort(simulation, action.port);
      return () => simulation.send(port, action.text);
    }
    // These two are the work of code on the board, so they wait for its event loop.
    case 'stall':
      return () => board.schedule(board.time, () => board.stall(action.duration * board.rate));
    case 'date':
      return () => board.schedule(board.time, () => board.setWallClock(action.date));
    case 'power-cycle':
      return () => simulation.cutPower(action.duration);
  }
}

function withContext(option: string, text: string, apply: () => void): void {
  try {
    apply();
  } catch (error) {
    throw new UserError(`${option} ${JSON.stringify(text)}: ${messageOf(error)}`);
  }
}

/** A value of `--at`. */
export function scheduleStimulus(simulation: Simulation, text: string): void {
  withContext('--at', text, () => {
    const { time, action } = parseTimedAction(text);
    simulation.at(time, prepareAction(simulation, action));
  });
}

/** A value of `--wave`, which runs from power-on. */
export function startWave(simulation: Simulation, text: string): void {
  withContext('--wave', text, () => {
    if (!/^[^=]+=./.test(text)) throw new Error('the form is PIN=RATE, as in D2=32768Hz');
    prepareAction(simulation, parseAction('wave', text.replace('=', ' ')))();
  });
}
