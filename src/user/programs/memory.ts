// A real program's memory, for the length of one call.
import type { ForeignMemory } from "../../kernel/uaccess/foreign-memory.ts";
import { MAX_TRANSFER } from "../verb.ts";
import type { MemoryAnswer, MemoryRequest, Store } from "./events.ts";

/** What came with the call, to save asking: a write's bytes, or the room that a read has. */
interface Known {
  readonly bytes?: Uint8Array;
  readonly room?: number;
}

export class CallMemory implements ForeignMemory {
  offered: ForeignMemory["offered"];
  private known: Known = {};
  private stores: Store[] = [];

  constructor(private readonly ask: (request: Omit<MemoryRequest, "thread">) => MemoryAnswer) {}

  offer(address: number, size: number, known: Known): void {
    this.offered = { address, size };
    this.known = known;
  }

  read(address: number, size: number): Uint8Array {
    const { bytes } = this.known;
    const start = this.offsetIn(bytes?.length, address, size);
    if (bytes && start !== undefined) return bytes.subarray(start, start + size);
    return Buffer.from(String(this.request(address, size, false)), "base64");
  }

  write(address: number, size: number): Uint8Array {
    const isKnown = this.offsetIn(this.known.room, address, size) !== undefined;
    const bytes = new Uint8Array(isKnown ? size : Number(this.request(address, size, true)));
    if (bytes.length > 0) this.stores.push({ address, bytes });
    // The store may be to the very bytes that came with the call.
    this.known = { room: this.known.room };
    return bytes;
  }

  /** What the program's memory has yet to get. */
  takeStores(): Store[] {
    return this.stores.splice(0);
  }

  /** Where a range starts in the first `length` bytes of the buffer, if it lies inside them. */
  private offsetIn(length: number | undefined, address: number, size: number): number | undefined {
    const start = address - (this.offered?.address ?? 0);
    return length !== undefined && start >= 0 && start + size <= length ? start : undefined;
  }

  private request(address: number, size: number, write: boolean): MemoryAnswer {
    return this.ask({
      stores: this.takeStores(),
      address,
      size: Math.min(size, MAX_TRANSFER),
      write,
    });
  }
}
