/**
 * A notifier chain: how a subsystem hears of an event below it without that code knowing of it.
 * Subscribe at the top level of a file; listeners serve every kernel and find theirs in `running`.
 */
export class Notifier<Args extends unknown[]> {
  private readonly listeners: ((...args: Args) => void)[] = [];

  subscribe(listener: (...args: Args) => void): void {
    this.listeners.push(listener);
  }

  notify(...args: Args): void {
    for (const listener of this.listeners) listener(...args);
  }
}
