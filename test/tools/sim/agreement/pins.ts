// D14 has a wave of 2 Hz from the start.
pinMode(D14, 'input_pulldown');
console.log('level at start', digitalRead(D14));

D3.set();
pinMode(D6, 'input_pullup');
digitalWrite([D7, D8, D9], 6);
console.log(D3.getMode(), D3.toggle(), D3.toggle(), D6.read(), getPinMode(D6));
analogWrite(D10, 0.25, { freq: 50 });
console.log(D10.getMode());

const tenths = (seconds: number): number => Math.round(seconds * 10);
let edges = 0;
setWatch(
  (edge) => {
    const since = edge.lastTime === undefined ? 'first' : Math.round((edge.time - edge.lastTime) * 100);
    console.log(edge.pin, edge.state, since, 'age', tenths(getTime() - edge.time));
    // The next edge comes while this is busy, and keeps its true time.
    if (++edges === 2) while (getTime() - edge.time < 0.45);
    if (edges < 4) return;
    clearWatch();
    while (D14.read());
    console.log('waited', Math.round((getTime() - edge.time) * 20));
    console.log('@done');
  },
  D14,
  { repeat: true, edge: 'both' },
);
