// Hooks: how a subsystem hears of an event below it, without that code knowing of it.
// Linux: kernel/notifier.c.
import type { Blocking } from "./context.ts";

/**
 * A chain of listeners, which run in the order that they subscribed. One at the top level of a file
 * serves every kernel: its listeners subscribe from boot.ts, and find their kernel in `running`.
 */
export class Notifier<Args extends unknown[], Result = void> {
  /** Replaced rather than changed, so that a listener may leave while the chain is running. */
  private listeners: readonly ((...args: Args) => Result)[] = [];

  get hasListeners(): boolean {
    return this.listeners.length > 0;
  }

  subscribe(listener: (...args: Args) => Result): void {
    this.listeners = [...this.listeners, listener];
  }

  unsubscribe(listener: (...args: Args) => Result): void {
    this.listeners = this.listeners.filter((other) => other !== listener);
  }

  notify(...args: Args): void {
    for (const listener of this.listeners) listener(...args);
  }

  /** For a chain whose listeners may sleep. */
  *notifyAndWait(this: Notifier<Args, Blocking<void>>, ...args: Args): Blocking<void> {
    for (const listener of this.listeners) yield* listener(...args);
  }
}
