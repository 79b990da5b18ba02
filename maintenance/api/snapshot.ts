import { packageFile } from '../../tools/build/paths.ts';
import { createCli } from '../../tools/cli/commands.ts';
import { describeCommands } from './commands.ts';
import { describeEntries } from './declarations.ts';

export const SNAPSHOT_FILE = packageFile('maintenance/api/public-api.txt');

/** All that a user can depend on, as text. */
export function describePublicApi(): string {
  return [
    'The public API. A test compares it with the source, and `npm run api` writes it.\n',
    describeCommands(createCli()),
    describeEntries(),
  ].join('\n');
}
