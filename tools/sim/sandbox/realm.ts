/** The JavaScript world of one run of a simulated program, and the door between it and the simulator. */
import { type Context, createContext, Script } from 'node:vm';
import { addGuards, FUEL, OUT_OF_FUEL } from './guards.ts';

/** Loop turns and calls, with no time passing, after which a program is stuck. An RP2040 needs over 15 minutes for them. */
const FULL_TANK = 20_000_000;
const EMPTY_TANK = -FULL_TANK;
/** A built-in function costs the host far more than a turn does, and a loop that prints should not fill a disk. */
const BUILT_IN_COST = 50;

/** What is thrown through a program that has been halted. */
const HALT = Object.freeze({ toString: () => 'The simulated program was halted' });

type Callable = (this: never, ...values: never[]) => unknown;
type Gateway = (self: unknown, values: unknown[]) => unknown;

interface Inside {
  global: typeof globalThis & Record<string, unknown>;
  setFuel(amount: number): void;
  spend(amount: number): void;
  /** Makes a function of the realm's own, so that it is in the realm's promise queue when it is a handler. */
  wrap(gateway: Gateway): (...values: unknown[]) => unknown;
}

/** A global is slow to reach in a sandbox, so `Math`, which the kernel needs for each expiry, becomes a constant. */
const SETUP = new Script(`const { Math } = globalThis;
  let ${FUEL} = 0, ${OUT_OF_FUEL};
  (outOfFuel) => {
    ${OUT_OF_FUEL} = outOfFuel;
    return {
      global: (globalThis.global = globalThis),
      setFuel: (amount) => { ${FUEL} = amount; },
      spend: (amount) => { ${FUEL} -= amount; },
      wrap: (gateway) => function (...values) { ${FUEL} -= ${BUILT_IN_COST}; return gateway(this, values); },
    };
  }`);
const NOTHING = new Script('');

const SHARED_CLASSES = ['Object', 'Array', 'ArrayBuffer', 'Uint8Array', 'Error', 'TypeError', 'SyntaxError'] as const;

export class Realm {
  readonly global: Inside['global'];
  isHalted = false;

  private readonly context: Context;
  private readonly inside: Inside;
  /** The realm's prototype for each of the host's. */
  private readonly prototypes: Map<unknown, object>;

  /** `onStuck` gets an error whose stack is in the endless loop. The program is halted when it returns. */
  constructor(onStuck: (place: Error) => void) {
    // With a promise queue of its own, the program's reactions run exactly when `runReactions` is called.
    this.context = createContext({}, { microtaskMode: 'afterEvaluate' });
    this.inside = SETUP.runInContext(this.context)(() => {
      if (!this.isHalted) onStuck(new Error());
      this.abort();
    });
    this.global = this.inside.global;
    this.prototypes = new Map(SHARED_CLASSES.map((name) => [globalThis[name].prototype, this.global[name].prototype]));
    this.refuel();
  }

  run(script: Script): void {
    script.runInContext(this.context, { displayErrors: false });
  }

  /** Runs text in the global scope, as `eval` does. */
  evaluate(code: string): unknown {
    return this.global.eval(addGuards(code).toString());
  }

  runReactions(): void {
    this.run(NOTHING);
  }

  /** Call this whenever the program gives way, or time passes. */
  refuel(): void {
    if (!this.isHalted) this.inside.setFuel(FULL_TANK);
  }

  spend(fuel: number): void {
    this.inside.spend(fuel);
  }

  /** From now on no code of the program's gets past its first guard or built-in function. */
  halt(): void {
    this.isHalted = true;
    this.inside.setFuel(EMPTY_TANK);
  }

  /** Halts the program, and leaves whatever code of it is running. */
  abort(): never {
    this.halt();
    throw HALT;
  }

  /** Gives a fresh array, object or error of the host's to the realm, so that `instanceof` and `on` work on it. */
  adopt<Value>(value: Value): Value {
    const prototype = typeof value === 'object' && value !== null && this.prototypes.get(Object.getPrototypeOf(value));
    if (!prototype || value === HALT) return value;
    Object.setPrototypeOf(value, prototype);
    if (ArrayBuffer.isView(value)) this.adopt(value.buffer);
    else for (const member of Object.values(value)) this.adopt(member);
    return value;
  }

  /** Makes a built-in function out of one of the host's. */
  expose<Host extends Callable>(host: Host): Host {
    return this.inside.wrap((self, values) => {
      if (this.isHalted) this.abort();
      try {
        return this.adopt(Reflect.apply(host, self, values));
      } catch (error) {
        throw this.adopt(error);
      }
    }) as unknown as Host;
  }

  /** Exposes each function among `members`, in place. */
  exposeAll<Members extends object>(members: Members): Members {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(members))) {
      const isHostFunction = value instanceof Function && name !== 'constructor';
      if (isHostFunction) Object.defineProperty(members, name, { value: this.expose(value as Callable) });
    }
    return this.adopt(members);
  }

  /** Makes a built-in class, which Espruino lets a program call without `new`. `Host` must be this realm's alone. */
  exposeClass(name: string, Host: new (...values: never[]) => object): object {
    const constructor = this.expose((...values: never[]) => new Host(...values));
    Object.defineProperty(constructor, 'name', { value: name });
    Object.defineProperty(Host.prototype, 'constructor', { value: constructor });
    return Object.assign(constructor, this.exposeAll(staticsOf(Host)), { prototype: this.exposeAll(Host.prototype) });
  }

  /** Adds methods that, like the language's own, do not show in a `for...in`. */
  addMethods(target: object, methods: Record<string, Callable>): void {
    for (const [name, method] of Object.entries(methods)) {
      Object.defineProperty(target, name, { value: this.expose(method), writable: true, configurable: true });
    }
  }
}

function staticsOf(Host: object): object {
  const members = Object.entries(Object.getOwnPropertyDescriptors(Host));
  return Object.fromEntries(members.flatMap(([name, { value }]) => (value instanceof Function ? [[name, value]] : [])));
}
