/** A seeded generator (a Weyl sequence through an integer hash): the kernel's only chance. */
export class Random {
  private state: number;

  /** Generators with one seed and different `stream`s do not disturb each other. */
  constructor(seed: number, stream = 0) {
    this.state = scramble(scramble(seed | 0) ^ scramble(Math.floor(seed / 2 ** 32) + stream * 977));
  }

  /** 32 random bits. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return scramble(this.state) >>> 0;
  }

  /** An integer from 0 up to, but not including, `limit`. */
  below(limit: number): number {
    return Math.floor((this.next() / 2 ** 32) * limit);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }
}

function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return twice ^ (twice >>> 15);
}
