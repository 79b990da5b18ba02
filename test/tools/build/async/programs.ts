/** Programs that must print the same on Node and once built. `log`, `opaque` and top-level `await` are provided. */
export const asyncPrograms: Record<string, string> = {
  'order of evaluation': `
    const seen = []; const note = (v) => (seen.push(v), v);
    let x = 1; const bump = async (v) => { await 0; x += 10; return v; };
    log(x + (await bump(1)), [x, await bump(2), , x].length, { a: x, b: await bump(3), c: x }, \`\${x} \${await bump(4)} \${x}\`);
    x += await bump(5); log(x);
    let o = { n: 1 }; const first = o; o.n += await (async () => { await 0; o.n = 50; o = { n: 7 }; return 2; })(); log(first, o);
    note([0, 1])[note(1)] = await note(2); log(seen);
    log(note(0) && (await note('no')), note(1) || (await note('no')), null ?? (await 3), (await 0) ? await 1 : await 2, seen);
    log(typeof (await 1), -(await 2), delete o[await 'n'], o, (await first).n++, first, opaque(undefined)?.[await note('no')]);
    function Pair(a, b) { this.sum = a + b; } log(new Pair(await 1, await 2).sum, Math.max(...(await [1, 5]), await 3));
    const { a = await 4, b } = await { b: 5 }; log(a, b);`,
  'a method is found before its arguments wait': `
    const o = { k: 1, m(v) { return ['old', this.k, v]; } };
    log(o.m(await (async () => { await 0; o.m = () => 'new'; return 2; })()), o.m());
    let f = (v) => 'old' + v; log(f(await (async () => { await 0; f = () => 'new'; return 1; })()));`,
  'this, arguments and parameters': `
    const o = { k: 1, async m(a) { await 0; const inner = async () => [this.k, arguments[1], await a]; return inner(); } };
    log(await o.m('a', 'b'), await o.m.call({ k: 2 }, 'c', 'd'));
    async function defaults(a, b = a + 1, ...rest) { await 0; return [a, b, rest]; } log(await defaults(1), await defaults(1, 5, 6, 7));
    async function refuses({ a }, b = (() => { throw 'default'; })()) {} log(await refuses({}).catch((e) => e));
    const named = async function count(n) { return n && 1 + (await count(n - 1)); }; log(await named(3));
    const linked = { next: 1, async m(v) { await 0; return (this.next = v), this; } }; log((await linked.m(5)).next);`,
  declarations: `
    async function f() { log(early(), v); var v = 1; await 0; function early() { return typeof late; } var late = 2; { log(inner()); await 0; function inner() { return v; } } return early(); }
    log(await f());
    async function fresh() { const all = []; for (let i = 0; i < 2; i++) { let u; all.push(u); u = await i; } return all; } log(await fresh());`,
  'caught exceptions': `
    const e = 'outer'; const kept = [];
    async function f() { try { await Promise.reject('a'); } catch (e) { await 0; try { throw 'b'; } catch (e) { log(e); } log(e, { e }.e); } log(e); }
    await f();
    for (var i = 0; i < 2; i++) try { await Promise.reject(i); } catch (e) { kept.push(() => e); await 0; if (e) break; }
    log(kept.map((get) => get()));
    try { await Promise.reject(); } catch (reason) { log('undefined', reason); }
    try { await (async () => { await 0; (() => { throw undefined; })(); })(); } catch { log('thrown'); }
    try { await 0; log({ a: { b: opaque(undefined).c } }); } catch { log('in a literal'); }
    try { try { await 0; } catch { log('wrong'); } throw 'after'; } catch (reason) { log(reason); }
    log(await (async () => { try { return Promise.reject('returned'); } catch { return 'wrong'; } })().catch((reason) => reason));`,
  finalizers: `
    const run = (f) => f().then((v) => log('value', v), (e) => log('error', e));
    await run(async () => { try { return 1; } finally { await 0; log('f'); } });
    await run(async () => { try { return 1; } finally { return 2; } });
    await run(async () => { try { await Promise.reject(1); } finally { throw 2; } });
    await run(async () => { for (;;) try { throw 1; } finally { await 0; break; } return 3; });
    await run(async () => { let v = 1; try { try { return v; } finally { v = await 2; } } finally { log(v); } });
    await run(async () => { try { try { return 1; } finally { await Promise.reject('inner'); } } catch (e) { log(e); } });
    await run(async () => { for (let i = 0; i < 3; i++) try { if (i < 1) continue; if (i < 2) throw i; } catch { await 0; } finally { log(i); } });`,
  'values that are no promises': `
    for (const value of [undefined, null, 0, 'text', [1], { then: 5 }]) log(await value, await (async () => value)());
    const f = () => 1; log((await f) === f);
    class Later { constructor(v) { this.v = v; } then(resolve) { setTimeout(() => resolve(this.v), 1); } }
    log(await new Later(1), await (async () => new Later(2))(), await { v: 3, then(resolve) { resolve(this.v); resolve(4); } });
    for (const bad of [{ then(_, reject) { reject('refused'); } }, { then() { throw 'thrown'; } }]) {
      try { await bad; } catch (e) { log(e); }
      await (async () => bad)().catch(log);
    }
    (async () => { await { then() {} }; log('woke'); })(); await new Later();`,
  'what runs before a call returns': `
    const order = [];
    const f = async (name) => { order.push(name); for (let i = 0; i < 2; i++) { (() => order.push(i))(); if (i > 5) await 0; } await null; order.push(name); };
    const both = [f('a'), f('b')]; order.push('caller'); await Promise.all(both); log(order);
    const thrown = (async () => { throw 'at once'; })(); log(thrown instanceof Promise, await thrown.catch((e) => e));`,
  loops: `
    const o = { a: 1, b: 2, c: 3 }; for (const key in o) { delete o.b; log(key, await o[key]); }
    for (const key in await null) log(key);
    let n = 0; while (await n < 2) n++; do n++; while (await (n < 4)); for (n = await n; n < 9; n += await 2); log(n);
    const kept = []; rows: for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) { kept.push(() => [i, j]); if (await j) continue rows; if (i > 1) break rows; }
    log(kept.map((get) => get()));
    log(await (async () => { for (const v of [1, 2]) { kept.push(() => v); if (await v > 1) return v; } })());
    a: { b: for (;;) { await 0; a2: for (;;) break b; } a2: for (;;) break a; }
    switch (await 2) { case await 1: log(1); case await 2: log(2); default: log(await 'd'); break; case log('no'): }`,
  'a function of the program that is named _loop': `
    async function a() { const _loop = async () => Promise.resolve(1); return [await _loop()]; }
    async function b() { const _loop = async () => { await 0; return 2; }; return [await _loop(), await (() => _loop())()]; }
    log(await a(), await b());`,
  'long runs without a wait use no stack': `
    let sum = 0; for (let i = 0; i < 3000; i++) { if (i < 0) await 0; sum++; }
    for (let i = 0; i < 3000; i++) try { if (i >= 0) throw 1; await 0; } catch (e) { sum += e; }
    log(sum);`,
};
