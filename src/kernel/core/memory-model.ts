// Memory is sequentially consistent, unless the kernel is given a model that lets a marked read
// see an older store. `check` and `explore` bring one. Linux: tools/memory-model/.

export type LoadOrder = "relaxed" | "acquire";
/** "update" is the store of an atomic operation that returns nothing, such as `atomic_inc`. */
export type StoreOrder = "relaxed" | "release" | "update";
export type Barrier = "read" | "write" | "full";

/** Any marked access that does not come through here counts as fully ordered. */
export interface MemoryModel {
  /** `get` makes one marked read. Gives its value, or an older one. See `Place` for `unindexed`. */
  load<Value>(get: () => Value, order: LoadOrder, unindexed: boolean): Value;
  /** `set` makes one marked write, to what `get` reads. */
  store(get: () => unknown, set: () => void, order: StoreOrder): void;
  /** As `load`, for the one fact about a lock or a wait queue that may be read with no lock. */
  loadState(holder: object, state: boolean): boolean;
  /** Comes just before that fact is set. */
  storeState(holder: object, old: boolean, order: StoreOrder): void;
  barrier(kind: Barrier): void;
  /** Every store so far reaches every CPU. */
  propagateAll(): void;
}
