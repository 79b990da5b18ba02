// The functions that SWC's ES5 output calls, under SWC's names. Its own versions are large, and lean on Symbol,
// Reflect and details of Object that Espruino lacks.

type Fields = Record<string, unknown>;
type Class = { prototype: object; apply(self: unknown, values: unknown[]): unknown };
type Member = PropertyDescriptor & { key: string };

export function _to_consumable_array(items: ArrayLike<unknown>): unknown[] {
  const array = [];
  for (let index = 0; index < items.length; index++) array.push(items[index]);
  return array;
}

export function _sliced_to_array<T>(items: T): T {
  return items;
}

/** `[first, ...rest] = items`, whose value is `items` itself. */
export function _to_array(items: ArrayLike<unknown>): unknown[] {
  return Array.isArray(items) ? items : _to_consumable_array(items);
}

export { _sliced_to_array as _object_destructuring_empty };

export function _define_property(object: Fields, key: string, value: unknown): Fields {
  object[key] = value;
  return object;
}

/** Object.assign would copy a getter, where spreading reads it. Loops take less stack than `forEach` does. */
export function _extends(target: Fields, ...sources: (Fields | undefined)[]): Fields {
  for (let index = 0; index < sources.length; index++) {
    const source = sources[index];
    const keys = source && typeof source === 'object' ? Object.keys(source) : [];
    for (let at = 0; at < keys.length; at++) target[keys[at]] = source![keys[at]];
  }
  return target;
}

export function _object_spread_props(target: Fields, source: Fields): Fields {
  return Object.defineProperties(target, Object.getOwnPropertyDescriptors(source));
}

export function _object_without_properties_loose(source: Fields, taken: unknown[]): Fields {
  const rest: Fields = {};
  const takenKeys = taken.map((key) => `${key}`);
  Object.keys(source).forEach((key) => {
    if (takenKeys.indexOf(key) < 0) rest[key] = source[key];
  });
  return rest;
}

export function _to_property_key(key: unknown): string {
  return `${key}`;
}

export function _define_enumerable_properties(object: object, descriptors: PropertyDescriptorMap): object {
  return Object.defineProperties(object, descriptors);
}

export function _tagged_template_literal_loose(texts: string[], raw?: string[]): string[] {
  (texts as string[] & { raw: string[] }).raw = raw ?? texts.slice();
  return texts;
}

export function _create_class(target: Class, members?: Member[], statics?: Member[]): Class {
  members?.forEach((member) => Object.defineProperty(target.prototype, member.key, member));
  statics?.forEach((member) => Object.defineProperty(target, member.key, member));
  return target;
}

export function _inherits(child: Class, parent: Class): void {
  Object.setPrototypeOf(child.prototype, parent.prototype);
  // Espruino does not look for a function's properties in its prototype, so each static member is forwarded.
  Object.keys(parent).forEach((key) => {
    if (key === 'prototype' || key === '__proto__') return;
    const member = Object.getOwnPropertyDescriptor(parent, key)!;
    let holder = parent as unknown as Fields;
    const field = {
      get: (): unknown => holder[key],
      set: (value: unknown): unknown => ((holder = {})[key as never] = value as never),
    };
    Object.defineProperty(child, key, member.get || member.set || typeof member.value === 'function' ? member : field);
  });
  Object.setPrototypeOf(child, parent);
}

export function _get_prototype_of(object: object): object {
  return Object.getPrototypeOf(object);
}

function findDescriptor(object: object | undefined, key: string): PropertyDescriptor | undefined {
  // On Espruino, Object.prototype is its own prototype.
  for (; object && object !== Object.prototype; object = (object as Fields).__proto__ as object) {
    if (Object.prototype.hasOwnProperty.call(object, key)) return Object.getOwnPropertyDescriptor(object, key);
  }
  return undefined;
}

/** `super.key` */
export function _get(parent: Fields, key: string, self: unknown): unknown {
  const getter = findDescriptor(parent, key)?.get;
  return getter ? getter.call(self) : parent[key];
}

/** `super.key = value` */
export function _set(parent: Fields, key: string, value: unknown, self: Fields): unknown {
  const setter = findDescriptor(parent, key)?.set;
  if (setter) setter.call(self, value);
  else self[key] = value;
  return value;
}

/** `super.key++` */
export function _update(parent: Fields, key: string, self: Fields): { _: unknown } {
  return {
    get _(): unknown {
      return _get(parent, key, self);
    },
    set _(value: unknown) {
      _set(parent, key, value, self);
    },
  };
}

/** `new target(...values)` */
export function _construct(target: Class, values: unknown[]): unknown {
  // Espruino sets this only at the first `new`.
  target.prototype.constructor = target as never;
  const instance = Object.create(target.prototype);
  return target.apply(instance, values) ?? instance;
}

/** A base class in place of a built-in error class, whose constructor ignores `this` and makes a new object. */
export function _wrap_native_super(native: ErrorConstructor): unknown {
  if ((native as unknown) === Object) return function () {};
  function Base(this: Error, message?: string, options?: ErrorOptions): void {
    this.message = message ?? '';
    if (options) this.cause = options.cause;
  }
  Object.setPrototypeOf(Base.prototype, native.prototype);
  Base.prototype.name = (new native() as Error & { type: string }).type;
  Base.prototype.toString = function (this: Error): string {
    return this.message ? `${this.name}: ${this.message}` : this.name;
  };
  return Base;
}

let privateNames = 0;

export function _class_private_field_loose_key(): string {
  // Espruino leaves keys that start with this byte out of Object.keys, for-in and JSON.
  return `\xff#${privateNames++}`;
}

export function _class_private_field_loose_base<T>(self: T): T {
  return self;
}

export function _instanceof(value: unknown, target: new () => unknown): boolean {
  return value instanceof target;
}

export function _type_of(value: unknown): string {
  return typeof value;
}

export function _throw(error: unknown): never {
  throw error;
}

export function _read_only_error(name: string): never {
  throw new TypeError(`${name} is read-only`);
}

export function _write_only_error(name: string): never {
  throw new TypeError(`${name} is write-only`);
}

export function _assert_this_initialized<T>(self: T): T {
  return self;
}

export function _possible_constructor_return(self: unknown, result: unknown): unknown {
  return result && typeof result === 'object' ? result : self;
}
