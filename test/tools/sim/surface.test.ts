import ts from 'typescript';
import { expect, test } from 'vitest';
import { packageFile } from '../../../tools/build/paths.ts';
import { simulateText } from './simulate-text.ts';

/** How to get at a value of each type that no global has. */
const REACHED_BY = {
  Storage: 'require("Storage")',
  StorageFile: 'require("Storage").open("log", "a")',
  OneWire: 'new OneWire(D2)',
  Date: 'new Date()',
  Memory: 'process.memory()',
};

/** An expression for each value that tickwork/espruino declares, and for each member that it gives one. */
function declaredNames(): string[] {
  const path = packageFile('types/espruino.d.ts');
  const program = ts.createProgram([path], { noLib: true, types: [] });
  const [checker, file] = [program.getTypeChecker(), program.getSourceFile(path)!];
  const withMembers = (expression: string, type: ts.Type) => [
    expression,
    ...(expression === 'global' ? [] : type.getProperties().map(({ name }) => `${expression}.${name}`)),
  ];
  const names: string[] = [];
  const visit = (node: ts.Node) => {
    if (ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node)) {
      names.push(...withMembers(node.name!.getText(), checker.getTypeAtLocation(node)));
    } else if (ts.isInterfaceDeclaration(node) && node.name.text in REACHED_BY) {
      names.push(...withMembers(REACHED_BY[node.name.text], checker.getTypeAtLocation(node)));
    }
    node.forEachChild(visit);
  };
  visit(file);
  return [...new Set(names)];
}

test('all that tickwork/espruino declares is on the simulated board', async () => {
  const names = declaredNames();
  expect(names).toEqual(expect.arrayContaining(['D47.pwm', 'E.on', 'load', `${REACHED_BY.StorageFile}.readLine`]));
  const board = await simulateText(`for (const name of ${JSON.stringify([...names, 'E.absent', 'absent'])}) {
    try { if (global.eval(name) === undefined) console.log(name); } catch { console.log(name); }
  }`);
  expect(board.output).toEqual(['E.absent', 'absent']);
});

test('only machine code is declared and refused', async () => {
  const members = declaredNames().filter((name) => name.startsWith('E.') && name !== 'E.reboot');
  const board = await simulateText(`const say = console.log;
    for (const name of ${JSON.stringify(members)}) {
      try { global.eval(name + '(null)'); } catch (error) { if (/not simulated/.test(error)) { E.setConsole('USB'); say(name); } }
    }`);
  expect(board.output).toEqual(['E.nativeCall']);
});

test.for([
  ['NRF.setAdvertising({});', 'Bluetooth (NRF) is not simulated.'],
  ['g.clear();', 'A screen (g) is not simulated.'],
  ['E.showMenu({});', 'A screen (E.showMenu) is not simulated.'],
  ['require("Wifi");', 'Networking (Wifi) is not simulated.'],
  ['I2C1.writeTo(0x3c, 0);', 'The I2C device at address 0x3c is not simulated.'],
])('%s says what is not simulated, even to a program that listens for errors', async ([statement, message]) => {
  const error = await simulateText(`process.on('uncaughtException', () => 0);\n${statement}`).catch((error) => error);
  expect(error.message.slice(0, message.length)).toBe(message);
  expect(error.stack).toContain('app.ts:2:');
});

test('a program can test for what is not simulated, and a typing error is still its own', async () => {
  const failure = await simulateText('after(0, () => LDE1.set());').catch(String);
  expect(failure).toBe('Error: Uncaught ReferenceError: LDE1 is not defined');
  expect((await simulateText('console.log(typeof NRF, global.Bangle);')).output).toEqual(['undefined undefined']);
});
