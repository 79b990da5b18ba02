import { ms, sleep } from 'tickwork';

class Overflow extends Error {
  override name = 'Overflow';
}

class Counter {
  static made = 0;
  #count = 0;

  constructor() {
    Counter.made++;
  }

  get count(): number {
    return this.#count;
  }

  add(...steps: number[]): void {
    for (const step of steps) this.#count += step;
  }
}

class Limited extends Counter {
  limit = 5;

  override add(...steps: number[]): void {
    super.add(...steps);
    if (this.count > this.limit) throw new Overflow(`${this.count} is over ${this.limit}`);
  }
}

const counter = new Limited();
counter.add(1, 2);
await sleep(ms(1));
const { count, ...fields } = counter;
console.log(`${count} ${JSON.stringify(fields)} ${Limited.made}`);
try {
  counter.add(4);
} catch (error) {
  console.log(`${error} ${error instanceof Error} ${error instanceof Overflow}`);
}
console.log('@done');
