import type { Command } from 'commander';
import { BOARDS, type BoardProfile } from '../../boards/index.ts';

const HEADINGS = ['ID', 'BOARD', 'CHIP', 'BLOCKS', 'STORAGE', 'FIRMWARE'];

export function registerBoards(program: Command): void {
  program
    .command('boards')
    .description('list the boards')
    .action(() => console.log(alignColumns([HEADINGS, ...BOARDS.map(toRow)])));
}

function toRow({ id, name, chip, blocks, storageBytes, minimumFirmware }: BoardProfile): string[] {
  return [
    id,
    name,
    chip,
    blocks === Infinity ? 'no limit' : String(blocks),
    `${storageBytes / 1024} KB`,
    `${minimumFirmware}+`,
  ];
}

function alignColumns(rows: string[][]): string {
  const widths = HEADINGS.map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
