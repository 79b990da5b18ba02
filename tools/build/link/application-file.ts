// Checks one of the application's files, and adapts it for Rollup and for a board.
import MagicString from 'magic-string';
import type { TransformPluginContext } from 'rollup';
import type { BoardId } from '../../../boards/index.ts';
import { endOf, startOf } from '../ast.ts';
import { BuildError } from '../errors.ts';
import { applyEdits, type Mapped } from '../maps.ts';
import type { BoardModule } from '../result.ts';
import { findDroppedWaits } from '../source/blocking.ts';
import { checkSource } from '../source/check.ts';
import {
  findCachedModules,
  findRequirements,
  findStrayExports,
  joinExports,
  type Requirement,
} from '../source/commonjs.ts';
import { globaliseScript, keepScriptPrivate, publishNamedInText } from '../source/declarations.ts';
import { type FileReport, judge, type Origin } from '../source/findings.ts';
import { isFirmwareModule } from '../source/firmware-modules.ts';
import type { Source } from '../source/load.ts';
import { findProvided, topLevelNames } from '../source/missing.ts';
import { respellSloppyCode } from '../source/sloppy.ts';
import { supplyBuiltins } from '../source/supply.ts';
import { encodeText } from '../source/text.ts';
import { findDriver, importFault, isPackageFile, isPath, notFoundReason, resolveImport } from '../resolve.ts';

export interface FileRole {
  isEntry: boolean;
  isDriver: boolean;
  /** None for the simulator, which runs standard JavaScript as it is, but must refuse what a board would. */
  board: BoardId | undefined;
}

export interface ApplicationFile extends Mapped {
  report: FileReport;
  boardModules: BoardModule[];
  /** The drivers that it requires. */
  drivers: string[];
  /** The modules that it makes for itself. */
  cachedModules: string[];
}

export async function adaptFile(
  source: Source,
  role: FileRole,
  context: TransformPluginContext,
): Promise<ApplicationFile> {
  const report = reportOn(source, role);
  // The other findings wait until it is known what the whole program defines.
  judge([{ ...report, findings: report.findings.filter(({ kind }) => kind === 'impossible') }]);
  await checkImports(source, context);
  const edits = new MagicString(source.code);
  adaptNames(source, role, edits);
  const boardEdits = role.board ? edits : new MagicString(source.code);
  report.findings.push(...encodeText(source, boardEdits));
  const required = await linkRequirements(source, role, edits, context);
  supplyBuiltins(source, boardEdits);
  return { ...applyEdits(edits, source.map), report, ...required };
}

function reportOn(source: Source, role: FileRole): FileReport {
  const isCommonJs = source.isScript && !role.isEntry;
  return {
    origin: originOf(source, role),
    findings: [...checkSource(source), ...findDroppedWaits(source), ...(isCommonJs ? [] : findStrayExports(source))],
    provides: [...findProvided(source), ...(source.isScript && role.isEntry ? topLevelNames(source) : [])],
  };
}

function originOf({ file, isScript }: Source, { isEntry, isDriver }: FileRole): Origin {
  if (!isEntry && (isDriver || isPackageFile(file))) return 'foreign';
  return isScript && !/ts$/i.test(file) ? 'espruino' : 'standard';
}

function adaptNames(source: Source, { isEntry }: FileRole, edits: MagicString): void {
  if (!source.isScript) {
    if (!isPackageFile(source.file) || isEntry) publishNamedInText(source, edits);
  } else if (isEntry) {
    respellSloppyCode(source, edits, 'globalThis');
    globaliseScript(source, edits);
    // Without this, a script that calls require would be taken for CommonJS.
    edits.append('\nexport {};');
  } else {
    respellSloppyCode(source, edits, 'exports');
    keepScriptPrivate(source, edits);
    if (!isPackageFile(source.file)) joinExports(source, edits);
  }
}

/** Done here rather than while resolving, where the line of the import is no longer known. */
async function checkImports(source: Source, context: TransformPluginContext): Promise<void> {
  for (const item of source.program.body) {
    if (!('source' in item) || !item.source) continue;
    const specifier = String(item.source.value);
    const fault = importFault(specifier);
    if (fault) throw new BuildError(fault, source.placeOf(item.source));
    const resolved = await context.resolve(specifier, source.file, { skipSelf: false });
    if (!resolved || resolved.external) throw new BuildError(notFoundReason(specifier), source.placeOf(item.source));
  }
}

/** Spells each module that is to be bundled as an absolute path. Any other name is left for the board's own `require`. */
async function linkRequirements(
  source: Source,
  { board }: FileRole,
  edits: MagicString,
  context: TransformPluginContext,
): Promise<Pick<ApplicationFile, 'boardModules' | 'drivers' | 'cachedModules'>> {
  const boardModules: BoardModule[] = [];
  const drivers: string[] = [];
  const cachedModules = findCachedModules(source);
  for (const requirement of findRequirements(source).filter(({ name }) => !cachedModules.includes(name))) {
    const { name, argument } = requirement;
    // As on a board, the firmware's own module comes first.
    const isOther =
      isPath(name) || /^tickwork(\/|$)/.test(name) || (board !== undefined && isFirmwareModule(name, board));
    const driver = isOther || isPackageFile(source.file) ? undefined : findDriver(name, source.file);
    const file = driver ?? (await findRequired(requirement, source, context));
    if (driver) drivers.push(driver);
    if (file) edits.update(startOf(argument), endOf(argument), JSON.stringify(file));
    else boardModules.push({ name, place: source.placeOf(argument) });
  }
  return { boardModules, drivers, cachedModules };
}

async function findRequired(
  { name, argument }: Requirement,
  source: Source,
  context: TransformPluginContext,
): Promise<string | undefined> {
  if (isFirmwareModule(name)) return undefined;
  const fault = /^(node:|tickwork\/)/.test(name) && importFault(name);
  if (fault) throw new BuildError(fault, source.placeOf(argument));
  const options = { skipSelf: false, custom: { 'node-resolve': { isRequire: true } } };
  const resolved = await context.resolve(name, source.file, options);
  const file = resolveImport(name, source.file) ?? (resolved && !resolved.external ? resolved.id : undefined);
  if (!file && (isPath(name) || name.startsWith('tickwork/')))
    throw new BuildError(notFoundReason(name), source.placeOf(argument));
  return file;
}
