import { join } from 'node:path';
import { BOARDS } from '../../boards/index.ts';
import { isFirmwareModule } from '../build/source/firmware-modules.ts';
import { UserError } from '../errors.ts';
import { folderOrigin, type Origin } from './origins.ts';
import { requiredNames } from './requirements.ts';
import { saveAll, type FileToSave } from './save.ts';

/** The readable form comes first, since the build minifies it anyway and can then point at its lines. */
const ENDINGS = ['.js', '.min.js'];

export interface AddOptions {
  /** The `modules` folder. */
  folder: string;
  /** Each module comes from the first of these that has it. */
  origins: Origin[];
  /** Replaces a named module whose file differs from the origin's. */
  force?: boolean;
  /** Goes on without a dependency that no origin has. */
  allowMissing?: boolean;
}

interface Found {
  file: string;
  contents: Buffer;
  origin: Origin;
}

/** What is to happen to one module. */
interface Decision {
  report?: string;
  save?: FileToSave;
  /** The text that the build will read. */
  contents?: Buffer;
}

/** Puts modules, and all that they require, into a folder. It writes nothing unless all is well. Returns a report. */
export async function addModules(typedNames: string[], options: AddOptions): Promise<string[]> {
  const requiredBy = new Map<string, string | undefined>(typedNames.map((name) => [bareName(name.trim()), undefined]));
  const decisions: Decision[] = [];
  for (const [name, user] of requiredBy) {
    const decision = await (user === undefined ? decideNamed(name, options) : decideDependency(name, user, options));
    decisions.push(decision);
    for (const next of requiredNames(decision.contents ? textOf(decision.contents) : '').map(bareName)) {
      if (!requiredBy.has(next)) requiredBy.set(next, name);
    }
  }
  saveAll(decisions.flatMap(({ save }) => save ?? []));
  return decisions.flatMap(({ report }) => report ?? []);
}

async function decideNamed(name: string, { folder, origins, force }: AddOptions): Promise<Decision> {
  if (!isModuleName(name)) {
    throw new UserError(
      `"${name}" is not the name of a module, such as DS18B20. Give an address or a folder with --from.`,
    );
  }
  const found = isInEveryFirmware(name) ? undefined : await find(name, origins);
  if (!found && isFirmwareModule(name))
    return { report: `${name} is part of the firmware of the boards that have it, and needs no file.` };
  if (!found) throw new UserError(`There is no module "${name}" in ${namesOf(origins)}. Capital letters matter.`);
  const present = await findPresent(name, folder);
  if (!present) return toSave('Added', join(folder, found.file), found);
  const path = join(folder, present.file);
  if (textOf(present.contents) === textOf(found.contents))
    return { report: `${path} is up to date.`, contents: present.contents };
  if (force) return toSave('Replaced', path, found);
  throw new UserError(
    `${path} differs from the one in ${found.origin.name}, so nothing was added. Use --force to replace it, and lose any edits.`,
  );
}

async function decideDependency(
  name: string,
  user: string,
  { folder, origins, allowMissing }: AddOptions,
): Promise<Decision> {
  if (isInEveryFirmware(name)) return {};
  if (isModuleName(name)) {
    const present = await findPresent(name, folder);
    if (present)
      return { report: `Kept ${join(folder, present.file)}, which ${user} requires.`, contents: present.contents };
    const found = await find(name, origins);
    if (found) return toSave('Added', join(folder, found.file), found);
    if (isFirmwareModule(name)) return {};
  }
  const cause = isModuleName(name) ? `is not in ${namesOf(origins)}` : 'is not a plain name';
  const fault = `${user} requires ${JSON.stringify(name)}, which ${cause}.`;
  if (allowMissing) return { report: `${fault} It was left out.` };
  throw new UserError(`${fault} Nothing was added. If the board has it or does not need it, use --allow-missing.`);
}

function toSave(verb: string, path: string, { contents, origin }: Found): Decision {
  return { report: `${verb} ${path} from ${origin.name}.`, save: { path, contents }, contents };
}

/** Looks for a module in the origins. Some servers answer any address with a page, which must not pass for a module. */
async function find(name: string, origins: Origin[]): Promise<Found | undefined> {
  const found = await firstFile(name, origins);
  const text = found && textOf(found.contents).trim();
  if (text === '') throw new UserError(`${found!.file} in ${found!.origin.name} is empty.`);
  if (text?.startsWith('<'))
    throw new UserError(`${found!.file} in ${found!.origin.name} is a web page, not a module.`);
  return found;
}

function findPresent(name: string, folder: string): Promise<Found | undefined> {
  return firstFile(name, [folderOrigin(folder)]);
}

async function firstFile(name: string, origins: Origin[]): Promise<Found | undefined> {
  for (const origin of origins) {
    for (const file of ENDINGS.map((ending) => name + ending)) {
      const contents = await origin.read(file);
      if (contents) return { file, contents, origin };
    }
  }
  return undefined;
}

function bareName(name: string): string {
  return name.replace(/(\.min)?\.js$/, '');
}

/** No part may begin with a dot, so a name never leads out of the folder. */
function isModuleName(name: string): boolean {
  return name.split('/').every((part) => /^\w[\w.+-]*$/.test(part));
}

function isInEveryFirmware(name: string): boolean {
  return BOARDS.every(({ id }) => isFirmwareModule(name, id));
}

function namesOf(origins: Origin[]): string {
  return origins.map(({ name }) => name).join(' or ');
}

/** The text apart from how an editor or Git has saved it. */
function textOf(contents: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[contents.toString('hex', 0, 2)];
  return new TextDecoder(encoding).decode(contents).replace(/\r\n?/g, '\n');
}
