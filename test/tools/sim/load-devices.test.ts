import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadDevices } from '../../../tools/sim/load-devices.ts';
import { tempFolder } from '../../support/temp-folder.ts';

test('a file of devices may be TypeScript with imports, and each load starts afresh', async () => {
  const folder = tempFolder({
    'readings.json': Buffer.from('\uFEFF[1, 2]', 'utf16le'),
    'devices.ts': `\uFEFFimport { sep } from 'node:path';\r
      import { ms } from 'tickwork';
      import type { I2CDevice } from 'tickwork/testing';
      import readings from './readings.json';
      export default { bus: 'i2c', address: ms(0.001) * sep.length, read: () => [readings.shift()!] } satisfies I2CDevice;`,
  });
  for (let load = 0; load < 2; load++) {
    const { devices, files } = await loadDevices(join(folder, 'devices.ts'));
    expect([devices[0].address, devices[0].read(), files.length > 1]).toEqual([1, [1], true]);
  }
});

test.for([
  [undefined, 'there is no such file'],
  ['export const sensor = {};', 'its default export must be a device'],
  ['export default [;', 'devices.ts:1:'],
  ['throw new Error("no readings");', 'no readings'],
  ['import "./absent.ts";', 'absent.ts'],
])('%j is refused with its cause', async ([text, cause]) => {
  const folder = tempFolder(text === undefined ? {} : { 'devices.ts': text });
  await expect(loadDevices(join(folder, 'devices.ts'))).rejects.toThrow(new RegExp(`^--devices ".*": .*${cause}`));
});
