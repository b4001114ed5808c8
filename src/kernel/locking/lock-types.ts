// The structs that have a `Lock` behind them.
import { requirePointer } from "../data/cast.ts";
import { isPointer } from "../data/pointer.ts";
import { StructType } from "../data/struct.ts";
import { Lock, type LockType } from "./lock.ts";
import { LockStruct } from "./lock-identity.ts";

class OwnedLockStruct<Tag extends string> extends LockStruct<Tag, Lock> {
  constructor(name: Tag, size: number, initFunction: string, type: LockType) {
    super(name, size, initFunction, (at) => new Lock(type, at));
  }

  override init(pointer: unknown): Lock {
    const old = this.peek(pointer);
    old?.lostWhileHeld("initialised again");
    const lock = super.init(pointer);
    lock.forcedUnlocks = old?.forcedUnlocks ?? 0;
    return lock;
  }
}

export const mutexes = new OwnedLockStruct("struct mutex", 32, "mutex_init", "mutex");
export const rwsems = new OwnedLockStruct("struct rw_semaphore", 40, "init_rwsem", "rw_semaphore");
export const spinlocks = new OwnedLockStruct("spinlock_t", 4, "spin_lock_init", "spinlock");
export const rwlocks = new OwnedLockStruct("rwlock_t", 8, "rwlock_init", "rwlock");

/** The lock behind a pointer to any of these, or to a seqlock. */
export function anyLock(value: unknown): Lock {
  const pointer = requirePointer(value);
  const { $element: type } = pointer;
  const struct = [rwsems, spinlocks, rwlocks].find((struct) => struct.type === type);
  if (struct) return struct.stateOf(pointer);
  const inner =
    type instanceof StructType && type.name === "seqlock_t" && Reflect.get(pointer, "lock");
  return isPointer(inner) ? spinlocks.stateOf(inner) : mutexes.stateOf(pointer);
}
