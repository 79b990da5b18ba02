import type { Command } from 'commander';
import { zoneScript } from '../zone/zone.ts';

export function registerZone(program: Command): void {
  program
    .command('zone')
    .description("print the call that sets a board's time zone and summer time")
    .argument('<name>', 'a time zone, such as Europe/Berlin')
    .action((name: string) => console.log(zoneScript(name, new Date())));
}
