/** The latest of a stream of items. */
export class Ring<Item> {
  /** Counts the items that are gone too. */
  total = 0;
  private readonly kept: Item[] = [];
  private readonly capacity: number;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  add(item: Item): void {
    this.kept[this.total++ % this.capacity] = item;
  }

  /** From the oldest. */
  items(): Item[] {
    const oldest = this.total % this.capacity;
    return [...this.kept.slice(oldest), ...this.kept.slice(0, oldest)];
  }
}
