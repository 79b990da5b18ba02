import { after, ms } from 'tickwork';

function parse(text: string): string {
  try {
    return JSON.stringify({ value: JSON.parse(text), text });
  } catch {
    return 'not JSON';
  } finally {
    console.log(`parsed ${text}`);
  }
}

function describe(code: number): string {
  switch (code) {
    default:
      return 'unknown';
    case 1:
      return 'ready';
  }
}

console.log(parse('1'));
console.log(parse('{x'));
console.log([1, 2].map(describe).join());

rows: for (let row = 0; row < 3; row++) {
  for (let column = 0; column < 3; column++) {
    if (column > row) continue rows;
    if (row === 2) break rows;
    after(ms(1), () => console.log(`cell ${row} ${column}`));
  }
}
after(ms(2), () => console.log('@done'));
