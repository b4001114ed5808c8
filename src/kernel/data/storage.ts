// The host memory behind kernel memory. Each byte has a shadow byte: see block.ts.

export class Storage {
  readonly bytes: Uint8Array;
  readonly shadow: Uint8Array;
  readonly view: DataView;
  readonly shadowView: DataView;
  used = 0;

  constructor(size: number) {
    this.bytes = new Uint8Array(size);
    this.shadow = new Uint8Array(size);
    this.view = new DataView(this.bytes.buffer);
    this.shadowView = new DataView(this.shadow.buffer);
  }

  /** Hands out the next `size` bytes, which are unset zeros, and says where they start. */
  take(size: number): number {
    const base = this.used;
    this.used += Math.ceil(size / 8) * 8;
    return base;
  }

  /** Makes bytes zero, with `shadow` as the shadow of each. */
  reset(at: number, length: number, shadow: number): void {
    if (length > 256 || length % 4 !== 0) {
      this.bytes.fill(0, at, at + length);
      this.shadow.fill(shadow, at, at + length);
      return;
    }
    // For a small object, `fill` would cost more than the rest of its allocation.
    const { view, shadowView } = this;
    for (let i = at; i < at + length; i += 4) {
      view.setInt32(i, 0, true);
      shadowView.setInt32(i, shadow * 0x01010101, true);
    }
  }
}

export const NO_STORAGE = new Storage(0);

const SHARED_SIZE = 32 * 1024;
const LARGEST_SHARED = 4096;

/**
 * Small pieces share a storage, since a typed array each would cost more than they hold. Each byte
 * is handed out once, so that sharing between kernels shows in none.
 */
function storagePool(): (size: number) => Storage {
  let shared = NO_STORAGE;
  return (size) => {
    // Taking such a size would spoil `used` for every kernel in the process.
    if (!Number.isInteger(size) || size < 0) throw new RangeError(`${size} is no size of a block`);
    if (size > LARGEST_SHARED) return new Storage(size);
    if (shared.used + size > shared.bytes.length) shared = new Storage(SHARED_SIZE);
    return shared;
  };
}

/** A storage with room for a variable of `size` bytes. */
export const storageFor = storagePool();
/** Pages have their own pool: a long-lived one would keep a crowd of dead variables in memory. */
export const storageForPages = storagePool();
