/** `require` and `Modules`. Drivers in a `modules` folder never get here, because the build bundles them. */
import type { Globals, Machine } from './machine.ts';
import { gapFor } from './not-simulated.ts';
import { createStorage } from './storage.ts';

type Module = { exports: unknown };
type Definition = (this: unknown, exports: unknown, module: Module) => void;

export function moduleGlobals(machine: Machine): Globals {
  const { hardware, realm } = machine;
  const { Storage, StorageFile } = createStorage(machine);
  const cache = new Map<string, Module>();

  function define(name: string, source: string | Definition): Module {
    const module = realm.adopt({ exports: {} });
    cache.set(name, module);
    const definition =
      typeof source === 'string' ? realm.evaluate(`(function (exports, module) {${source}\n})`) : source;
    (definition as Definition).call(module.exports, module.exports, module);
    return module;
  }

  function load(name: string): Module {
    const source = hardware.flash.read(name);
    if (source !== undefined) return define(name, source);
    throw gapFor(name) ?? new Error(`Module "${name}" not found. A driver goes in modules/${name}.js.`);
  }

  return {
    StorageFile,
    require: (name: string) => (name === 'Storage' ? Storage : (cache.get(name) ?? load(name)).exports),
    Modules: realm.exposeAll({
      addCached: (name: string, source: string | Definition) => void define(name, source),
      getCached: () => [...cache.keys()],
      removeCached: (name: string) => void cache.delete(name),
      removeAllCached: () => cache.clear(),
    }),
  };
}
