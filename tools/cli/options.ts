import { InvalidArgumentError, Option } from 'commander';
import { findBoard } from '../boards.ts';
import { messageOf } from '../errors.ts';

/** Gives the command a `BoardProfile`. */
export function boardOption(): Option {
  return new Option('--board <id>', 'the board; "tickwork boards" lists them')
    .argParser(findBoard)
    .makeOptionMandatory();
}

export function portOption(): Option {
  return new Option('--port <port>', 'a serial port or tcp://HOST:PORT (default: the only USB serial port)');
}

export function portableOption(): Option {
  return new Option('--portable', 'use the TypeScript timer queue in place of the native one');
}

/** Gives the command `minify`, which is true unless the flag is there. */
export function minifyOption(): Option {
  return new Option('--no-minify', 'keep names and line breaks in the built script, which makes it larger');
}

/** Lets commander name the option whose value a parser refuses. */
export function asArgumentParser<Value, Rest extends unknown[]>(
  parse: (text: string, ...rest: Rest) => Value,
): (text: string, ...rest: Rest) => Value {
  return (text, ...rest) => {
    try {
      return parse(text, ...rest);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };
}
