declare const unit: unique symbol;

/** Microseconds. The brand makes a bare number a type error wherever a time is expected. */
export type Duration = number & { readonly [unit]: 'microseconds' };

/** The longest delay or period, about 142 years. Added to any uptime, it stays exact in a double. */
export const MAX_DURATION = 4.5e15;

export function us(count: number): Duration {
  return count as Duration;
}

export function ms(count: number): Duration {
  return (count * 1e3) as Duration;
}

export function seconds(count: number): Duration {
  return (count * 1e6) as Duration;
}

export function minutes(count: number): Duration {
  return (count * 6e7) as Duration;
}

export function hours(count: number): Duration {
  return (count * 3.6e9) as Duration;
}

/** The period of a rate. It keeps its fraction: `hz(60)` is 16,666.67 µs. */
export function hz(rate: number): Duration {
  return (1e6 / rate) as Duration;
}
