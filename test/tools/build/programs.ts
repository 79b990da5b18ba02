// Small programs that must print the same on Espruino, once built, as they do on Node as they stand.
// `log` prints its arguments as one line of JSON. `opaque` returns its argument, and hides it from the minifier.

export const programs: Record<string, string> = {
  'functions and variables are hoisted': `
    log(early(2), late); function early(n) { return n ? early(n - 1) + helper() : 0; } function helper() { return 2; }
    var late = 1;
    function branch(flag) { if (flag) { var x = 1; } x = (x || 0) + 1; return x; }
    log(branch(opaque(false)), branch(opaque(false)), branch(opaque(true)));
    function afterReturn() { return inner() + inner(); function inner() { return opaque(4); } } log(afterReturn());`,
  'closures in loops': `
    const fs = [];
    for (let i = 0; i < 3; i++) { let unset; if (i === 0) unset = 'set'; fs.push(() => [i, unset]); }
    for (const key in { a: 1, b: 2 }) fs.push(() => key);
    for (const item of [7, 8, 9]) { if (item === 8) continue; fs.push(() => item); }
    log(fs.map((f) => f()));`,
  'variables of one turn of a loop': `(() => {
    const fs = []; let last;
    for (let i = 0, first = () => i; i < 4; i++) { var z = i; fs.push(first, () => i); if (i === 1) i++; }
    for (let key in { a: 1, b: 2 }) { fs.push(() => (key += '!')); part: { if (key === 'a') break part; key += '?'; } fs.push(() => key); }
    for (let i = 0; i < 2; i++) { fs.push(() => down(2) + late); const late = i; function down(n) { return n ? down(n - 1) + 1 : i; } }
    for (let i = 0; i < 2; i++) { let n = i; const o = { get n() { return n; }, set n(v) { n = v; } }; fs.push(() => (o.n += 10)); n++; }
    for (let i = 0; i < 2; i++) { try { throw i; } catch (e) { fs.push(() => e); } switch (i) { default: let s = i; fs.push(() => s++); } }
    for (let i = 0; i < 2; fs.push(() => i)) i++;
    { let last = 1; { let last = 2; fs.push(() => last); } fs.push(() => last); }
    log(fs.map((f) => f()), fs.map((f) => f()), z, last); })();`,
  'loops and blocks that seem to do nothing': `
    let last = 21; function finish() { try { return last; } finally { log('off'); } } finish();
    let reads = 0; const flag = { get isSet() { return ++reads > 3; } }; function wait() { while (!flag.isSet) {} } wait(); log(reads);
    function early(n) { log(n); if (n) { return; } log('end'); return; } early(0); early(1);`,
  'members that a parent lacks, and numbered ones': `
    class Base { run() { return 1; } 2() { return 'two'; } } const codes = { stop: 16 };
    class Child extends Base { start() { if (super.start) super.start(); super.made = 1; return [super.none, this.made]; } 1() { return 'one'; } [codes.stop]() { return 'stop'; } }
    const child = new Child(); log(child.start(), child[1](), child[2](), child[16]());`,
  'getters that give functions, and other small things': `
    class Port { static #send(n) { return n + 1; } static get send() { return this.#send; } }
    const api = { base: 5, get add() { const { base } = this; return function (n) { return n + base + this.base; }; } };
    const items = [1, 2]; let first, rest;
    log(Port.send(1), opaque(api).add(1), ([first, ...rest] = items) === items, first, rest);`,
  'templates and sorting with undefined': `
    const reply = JSON.parse('{"id":1}'), both = { valueOf: () => 1, toString: () => 'text' };
    log(\`\${reply.name}\${reply.id}\${reply.id + 1} \${both}\`, \`\${reply.id}\${reply.id}\`);
    log([1, undefined, 5, undefined, 2].sort((a, b) => a.valueOf() - b.valueOf()).map(String));`,
  labels: `
    outer: for (let i = 0; i < 4; i++) {
      for (let j = 0; j < 4; j++) {
        switch (j) { case 1: if (i === 0) continue outer; break; case 2: if (i === 2) break outer; continue; }
        log(i, j);
      }
      log('end', i);
    }
    for (let i = 0; i < 4; i++) { part: { if (i === 0) continue; if (i === 1) break part; if (i === 3) break; log('in', i); } log('after', i); }
    a: b: for (let i = 0; i < 2; i++) { while (opaque(true)) { log(i); if (i) break a; continue b; } }`,
  finally: `
    function overrides() { try { return opaque(1); } finally { return 2; } }
    function swallows() { try { throw new Error('lost'); } finally { return 3; } }
    function throws() { try { return opaque(1); } finally { throw new Error('late'); } }
    function quiet() { try { throw opaque(0); } catch { log('quiet'); } }
    function keeps() { try { throw new Error('kept'); } finally { quiet(); } }
    function rethrows() { try { throw opaque(1); } catch (e) { throw new Error('again' + e); } finally { log('ran'); } }
    let depth = 0;
    function plain() { depth++; try { throw opaque(1); } catch (e) { throw new Error('plain' + e); } finally { depth--; } }
    for (const f of [overrides, swallows, throws, keeps, rethrows, plain]) { try { log(f()); } catch (e) { log(e.message, depth); } }
    for (let i = 0; i < 4; i++) { try { try { if (i === 0) continue; if (i === 2) break; } finally { log('inner', i); } } finally { log('outer', i); } }`,
  'exceptions in the middle of expressions': `
    const boom = () => { throw new Error('boom'); };
    const attempts = [() => ({ a: boom(), b: { c: 1 } }), () => [1, boom(), { a: 2 }], () => Math.max(boom(), { a: 1 }.a), () => (boom() ? { a: 1 } : 2)];
    for (const attempt of attempts) { try { log(attempt()); } catch (e) { log(e.message); } }
    try { log({ a: { b: boom(), c: 1 }, d: {} }); } catch (e) { log('object'); }
    try { Math.max(boom(), opaque(() => { log(1); })); } catch (e) { log('native'); }
    try { log(opaque({ a: Math.max(boom(), 1), b: { c: 1 } }).a); } catch (e) { log(e.message); }
    try { if (boom()) { log(1); } else { log(2); } } catch (e) { log('if'); }
    try { for (let i = 0; i < 2; boom()) { log(i); } } catch (e) { log('for'); }
    try { switch (boom()) { case 1: log(1); } } catch (e) { log('switch'); }
    try { switch (opaque(1)) { case 1: boom(); case 2: log(2); default: log(3); } } catch (e) { log('case'); }
    try { switch (opaque(1)) { case 2: log(2); default: boom(); log(3); } } catch (e) { log('default'); }
    try { do { boom(); } while (opaque(false)); } catch (e) { log('do'); }
    try { for (const k in { a: 1, b: 2 }) { log(k); boom(); } } catch (e) { log('in'); }
    function tests() { if (Math.max(boom(), 1)) { log(1); } else { log(2); } } try { tests(); } catch (e) { log(e.message); }
    function loops() { while (Math.max(boom(), 1)) { log(1); } } try { loops(); } catch (e) { log(e.message); }
    try { throw undefined; } catch (e) { log(e === undefined); }`,
  switch: `
    function pick(n) { const seen = []; switch (n) { case 1: seen.push(1); default: seen.push('d'); case 2: seen.push(2); break; case 3: seen.push([2, , 4].length); } return seen; }
    log([1, 2, 3, 4].map(pick));
    const test = (n) => { log('test', n); return n; };
    switch (opaque(1)) { case test(1): log('one'); break; case test(2): log('two'); }
    let x = opaque(1); switch (x) { case x++: log('first'); break; case 2: log('second'); }`,
  'destructuring, spread and defaults': `
    function f(a, b = a + 1, { c = 5, ...rest } = {}, ...more) { return [a, b, c, rest, more]; }
    log(f(opaque(1)), f(1, undefined, { c: 2, d: 3 }, 4, 5), f(...opaque([1, 2])));
    let [p, , q = 9, ...r] = opaque([1, 2, undefined, 4]); [p, q] = [q, p]; log(p, q, r);
    const [head, ...tail] = opaque('abc'); log(head, tail, [...opaque('xy'), ...new Uint8Array([1, 2])], Math.max(...opaque([1, 3]), 2));
    const key = opaque('k'); const { [key]: got, ...others } = { ...{ get g() { return 1; } }, [key]: 2, ...opaque(null), z: 3 }; log(got, others);
    for (const [name, value] of Object.entries({ a: 1 })) log(name, value);
    let target; for (target of opaque('ab')) log(target); for ({ target } of [{ target: 4 }]) log(target);`,
  'optional chains and operators': `
    const o = opaque({ a: { b: 0, f() { return this.b; } }, n: null });
    log(o.x?.y, o.a?.b ?? 1, o.n ?? 2, o.a.f?.(), o.g?.(), o.n?.[0], opaque(2) ** 10);
    o.n ??= 4; o.a.b ||= 5; o.a.b &&= 6; log(o.n, o.a.b, [1, 2, 3][(opaque(0), opaque(2))]);
    let n = opaque(8); log(n++ / 2, { in: 8, ...o }.in / 2, opaque({ default: 6 }).default / 2, n);
    const get = () => o; log(delete get().n, 'n' in o); const of = opaque(1); log(of);`,
  'compound assignment': `
    let x = opaque(1); const bump = () => (x = 10); x += bump(); log(x);
    const o = opaque({ n: 1 }); const set = () => (o.n = 10); o.n -= set(); log(o.n);
    const fresh = opaque({}); const fill = opaque(() => (fresh.k = 1) + 1); fresh.k = fill(); log(fresh, fresh.k);
    const list = opaque([]); const add = opaque(() => list.push(5)); list[0] = add(); log(list, list[0]);
    let s = opaque('a') + 'b'; log(s + (s += 'c'), s);`,
  classes: `
    class Shape { static count = 0; static make(...v) { return new this(...v); } static get kind() { return 'shape'; } sides = 0; #id = ++Shape.count;
      constructor(name) { this.name = name; } get id() { return this.#id; } get label() { return this.name + this.#twice(); } set label(v) { this.name = v; }
      #twice() { return this.#id * 2; } describe() { return this.label + ':' + this.sides; } static has(o) { return #id in o; } }
    class Square extends Shape { sides = 4; constructor(...v) { super(...v); this.arrow = () => this.sides; } get label() { return '[' + super.label + ']'; } set label(v) { super.label = v + '!'; }
      describe() { return super.describe() + '.'; } static make(n) { return super.make(n + n); } }
    class Tiny extends Square { static { Tiny.ready = true; } ['a' + opaque('b')]() { return 1; } }
    const t = Tiny.make('t'); log(t.describe(), t.id, t instanceof Shape, t instanceof Tiny, Tiny.kind, Tiny.ready, t.ab(), t.constructor === Tiny);
    t.label = 'u'; log(t.label, (0, t.arrow)(), Object.keys(t), Shape.has(t), Shape.has({}), Shape.count, Tiny.count);
    log(new Date(...opaque([86400000])).getTime(), new (opaque(Shape))('s').name);`,
  errors: `
    class Timeout extends Error { constructor(ms) { super('after ' + ms); this.name = 'Timeout'; this.ms = ms; } }
    class Late extends Timeout {} class Wrong extends TypeError {} class Wide extends RangeError {}
    for (const e of [new Late(5), new Wrong('w'), new Wide('v'), new Error('e'), new TypeError('t'), new RangeError('r')]) {
      log(e.name, e.message, String(e), '' + e, e instanceof Error, e instanceof Timeout, e instanceof TypeError, e instanceof RangeError);
    }`,
  'getters and object literals': `
    const key = opaque('k'), value = 1;
    const o = { value, [key]: 2, get double() { return this.value * 2; }, set double(v) { this.value = v / 2; }, method() { return this[key]; }, 1000: 'a', 1.5: 'b' };
    o.double = 8; o.double += 2; log(o.value, o.double, o.method(), o[1000], o[opaque(1.5)]);
    const p = { ...{ a: 1 }, get b() { return this.a; } }; p.a = 2; log(p.b);
    const q = opaque({ a: 1, b: 2, c: 3 }); for (const k in q) { log(k); delete q[k]; delete q.b; } for (const k in opaque(null)) log(k);`,
  strings: `
    const tag = (texts, ...values) => texts.raw.join('|') + values.join();
    log(\`a\${opaque(1)}\${[1, 2]}\${null}\${{ toString: () => 's', valueOf: () => 1 }}\n\`, tag\`x\${1}\\n\${2}\`);
    log([...opaque('\\0\\x001\\x10\\x03\\x7f\\xb5\\v"\\'\\\\')].map((c) => c.charCodeAt(0)));
    log(Array.prototype.slice.call(opaque([1, 2]), 1), Object.prototype.hasOwnProperty.call({ a: 1 }, 'a'));`,
  'regular expressions': `
    if (opaque(1)) /a/.test(opaque('a')) && log('matched');
    log(/^(\\d+) *([a-z]*)$/i.exec(opaque('15 MS')).slice(0), opaque('a/b c').replace(/[\\/ ]/g, '_'), /on|off/.test(opaque('off')), opaque('a1').replace(/([a-z])(\\d)/, '$2$1'));`,
  'number literals': `
    const one = opaque(1);
    log([0.3, 0.15, 123.456, 0.000001].map((value, index) => value === JSON.parse('[0.3, 0.15, 123.456, 0.000001]')[index]), parseFloat('0.6') === 0.6 * one);
    log(0b101 * one, 0o17 * one, 1_000 * one, 0xffffffff * one, 9007199254740991 * one, 1e21 / (1e11 * one), 2.5e-300 * one * 4e300, 1000..toString(15 + one), new Array(1000 * one).length);
    log(2147483647 + one, -2147483648 - one, 65536 * one * 65536, -one >>> 0, one << 31, -5 % (2 * one));`,
  powers: `
    const two = opaque(2); log(2 ** 32, two ** 53, Math.pow(two, -3), (5 * two) ** 15, (-two) ** 3, two ** 0, Math.round(opaque(9) ** 0.5));`,
  'bound and self-naming functions': `
    const count = function down(step, n) { return n > 0 ? 1 + down(step, n - step) : 0; }; log(count.bind(null, 2)(opaque(6)));
    function Old() { this.n = 1; } function Empty() {} log(new Old().n, new Empty() instanceof Empty);
    const curried = opaque((a) => (b, c) => (a ? () => ({ b }) : (d) => (log(d), c))); log(curried(1)(2, 3)(), curried(0)(2, 3)(4));
    for (let i = ('n' in opaque({ n: 1 })) ? 1 : 0; i < 2; i++) log(i);`,
  'inlining keeps the order of effects': `
    let state = 0; const next = () => ++state; const twice = (v) => [v, v]; const late = (v) => [next(), v];
    function setUp(a, b) { const sum = a + b; state += sum; return () => sum + state; }
    function once(v) { const state = v * 2; log(state); }
    function caller(v) { once(v); const w = shadow(v); v++; return [v, w]; } function shadow(v) { v += 10; return v; }
    const o = opaque({ who() { return this === o; } }); const method = () => o.who;
    log(twice(next()), late(state)); const read = setUp(next(), next()); log(read(), caller(1), caller(2), method()());
    for (var i = 0; i < 2; i++) var kept = () => i; log(kept());
    try { throw opaque(1); } catch (e) { var caught = () => e; } log(caught());`,
  'a do-while after a break in a switch': `
    for (const n of [0, 1]) { let turns = 0; switch (opaque(n)) { case 0: if (opaque(true)) break; do { turns++; } while (turns < 2); log('ran'); case 1: log('one'); } log(turns); }`,
  'rarer syntax': `
    class A { static #n = 1; static #up() { return ++A.#n; } static up() { return A.#up(); } #v = [1]; get #w() { return this.#v; } set #w(v) { this.#v = v; }
      swap() { [this.#w] = [[2]]; this.#w[0] **= 3; return this?.#w; } constructor() { this.target = new.target === A; } get n() { return 1; } set n(v) { this.got = v; } }
    class B extends A { bump() { super.n++; return this.got; } } log(A.up(), new A().swap(), new A().target, new B().bump());
    const mixin = (Base) => class extends Base { extra() { return 1; } }; log(new (mixin(A))().extra());
    const child = { __proto__: { hello() { return 'hi'; } }, hello() { return super.hello() + '!'; } }; log(child.hello());
    const {} = opaque({}); const { a: { b = 2 } = {}, 0: zero, ...rest } = opaque({ 0: 'z', c: 1 }); log(b, zero, rest);
    try { throw { code: 4 }; } catch ({ code }) { log(code); }
    function all() { return [...arguments].concat((() => arguments[0])()); } log(all(1, 2));
    { function scoped() { return 1; } log(scoped()); } for (const x of opaque([[1], [2]])) for (const y of x) if (y > 1) log(y); else continue;
    log(opaque('s')?.lastIndexOf('s'), (opaque([2, 1]) || []).sort((a, b) => a - b).sort(), !(opaque(1) instanceof Error), typeof opaque(null), void opaque(0));`,
  'supplied numbers and dates': `
    const inputs = opaque([1, -1.5, 2 ** 53, NaN, Infinity, '1']);
    for (const f of [Number.isInteger, Number.isSafeInteger, Number.isFinite, Number.isNaN]) log(inputs.map((v) => f(v)));
    log(Math.trunc(opaque(-1.7)), Math.imul(opaque(0x7fffffff), 0x7ffffff1), Math.imul(opaque(-5), 0xdeadbeef), Math.clz32(opaque(1000)), Math.clz32(opaque(-1)), Math.hypot(opaque(3), 4));
    log(Number.MAX_SAFE_INTEGER, opaque(1) + Number.EPSILON > 1, Date.UTC(opaque(2024), 1, 29, 1, 2, 3, 4), Date.UTC(opaque(1969), 13), Object.freeze(opaque({ a: 1 })));`,
  'supplied array methods': `
    const a = opaque([1, 2, 3, 4]); a.length = 3; a.length--; log(a); a.length = 4; log(a.length); a.length = 0; log(a);
    const o = opaque({ length: 1 }); o.length += 1; log(o);
    const rows = Array.from({ length: 12 }, (_, i) => ({ i, key: (i % 3) / 10 })); log(rows.sort((x, y) => x.key - y.key).map((r) => r.i));
    log(opaque([3, 10, 2]).sort(), opaque(undefined)?.sort(), opaque({ sort() { return this.n; }, n: 1 }).sort(), Array.from(new Uint8Array([2, 1]).sort()));
    log(opaque([1, 2, 1]).lastIndexOf(1), opaque([1, 2, 1]).lastIndexOf(1, -2), opaque('aba').lastIndexOf('a'));
    const holes = opaque([1, , 3]); log(holes.length, holes[1]);`,
  'async functions': `
    const later = (v) => new Promise((resolve) => setTimeout(() => resolve(v), 1));
    const fail = async (m) => { await null; throw new Error(m); };
    async function guarded(n) { try { if (n === 0) return await later('r'); if (n === 1) await fail('f'); } catch (e) { return e.message; } finally { log('finally', await later(n)); } return 'end'; }
    for (let n = 0; n < 3; n++) log(await guarded(n));
    const fs = []; outer: for (const i of [1, 2, 3]) { for (let j = 0; j < 3; j++) { try { if (j === 1) continue outer; if (i === 3) break outer; fs.push(() => i + j); await j; } finally { log(i, j); } } } log(fs.map((f) => f()));
    const o = { n: 1, async m(k = 2) { return (async () => this.n + k + (await later(3)))(); } }; log(await o.m(), [await 1, await later(2)]);
    switch (await later(2)) { case 1: log(1); default: log('d'); case 3: log(await 3); }
    let count = 0; do { count += await later(1); } while (count < 3); log(count);
    try { for (const v of [1]) { await (() => fail('in' + v))(); } } catch (e) { log(e.message); }
    const order = []; const sync = async () => { for (const v of [1, 2]) { (() => order.push(v))(); if (v > 5) await 0; } }; sync(); order.push(3); log(order);
    class A { async f() { return 1; } } class B extends A { async f() { return (await super.f()) + 1; } } log(await new B().f());`,
  'one promise with an empty executor': `
    log(opaque(new Promise(() => undefined)) instanceof Promise);`,
  'promises that never settle': `
    const never = () => new Promise(() => {}); const stuck = async () => { await never(); log('woke'); };
    const all = [never(), new Promise((resolve) => { if (opaque(false)) resolve(); }), Promise.race([]), stuck(), Promise.all([never()])];
    log(all.map((promise) => promise instanceof Promise), await Promise.race([...all, new Promise((resolve) => setTimeout(() => resolve('timer'), 1))]));`,
  promises: `
    const later = (v, ms = 1) => new Promise((resolve) => setTimeout(() => resolve(v), ms));
    log(await Promise.all([later(1), 2, Promise.resolve(3)]), await Promise.race([later('slow', 500), Promise.resolve('fast')]));
    log(await Promise.allSettled([later(1), Promise.reject(2)]));
    log(await later(1).finally(() => log('cleanup')), await Promise.reject(2).finally(() => later(0)).catch((e) => e));
    log(await new Promise((resolve, reject) => { resolve(1); resolve(2); reject(3); }), await new Promise((resolve) => resolve(later(4))));
    log(await new Promise(() => { throw 5; }).catch((e) => e), await later(1).then(() => { throw 6; }).then(() => 0, (e) => e), await later(7).then(undefined, () => 0));
    const done = later(8); await done; log(await done, await done);
    const failed = Promise.reject(9); for (const n of [1, 2]) { try { await failed; } catch (e) { log(e, n); } }
    log(await { then(resolve) { resolve(10); } });
    log(await Promise.all([1, 2]));
    log(await Promise.all([]));`,
};
