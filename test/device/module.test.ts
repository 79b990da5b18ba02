import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { isUncaughtError } from '../../tools/link/lines.ts';
import { writeFileStatements } from '../../tools/link/statements.ts';
import { runCli } from '../support/cli.ts';
import { describeOnDevices, linesUntil, startLinuxBridge, startRp2040Bridge } from '../support/devices.ts';
import { uploadWithEspruinoCli } from '../support/espruino-cli.ts';
import { tempFolder } from '../support/temp-folder.ts';

/** As someone would type it into the Web IDE: no build, and no `await`. */
const PROGRAM = `var tw = require("tickwork");
var calls = 0;
var timer = tw.every(tw.hz(60), function () {
  print("tick " + ++calls);
  if (calls < 3) return;
  tw.cancel(timer);
  tw.spawn(function () {
    return tw.sleep(tw.ms(50)).then(function () { print("same " + (require("tickwork") === tw)); print("@done"); });
  });
});`;
const LINES = ['tick 1', 'tick 2', 'tick 3', 'same true'];

describeOnDevices('require("tickwork")', (device) => {
  test('loads the module from a file in Storage', async () => {
    const cwd = tempFolder();
    expect(await runCli(['build', '--module', '--board', device.boardId], { cwd })).toMatchObject({ exitCode: 0 });
    const install = writeFileStatements('tickwork', readFileSync(join(cwd, 'dist', 'tickwork.min.js'))).join('\n');
    expect(await device.run(`${install}\n${PROGRAM}`)).toEqual(LINES);
  });

  test('loads it when the Espruino CLI, which shares its uploader with the Web IDE, sends it with the program', async () => {
    const cwd = tempFolder({ 'app.js': PROGRAM });
    expect(await runCli(['build', '--module', '--board', device.boardId], { cwd })).toMatchObject({ exitCode: 0 });
    const bridge = await (device.boardId === 'linux' ? startLinuxBridge() : startRp2040Bridge());
    onTestFinished(() => bridge.close());
    const output = linesUntil(bridge.console, (line) => line.endsWith('@done') || isUncaughtError(line), 120);
    await uploadWithEspruinoCli(bridge.console, 'app.js', cwd, 'dist');
    const lines = await output;
    expect(
      lines.flatMap((line) => /(tick|same) \w+$/.exec(line)?.[0] ?? []),
      lines.join('\n'),
    ).toEqual(LINES);
  });
});
