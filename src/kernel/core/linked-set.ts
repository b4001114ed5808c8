/** The links that a member of a `LinkedSet` carries, as a C struct embeds a `list_head`. */
export interface Linked<Item> {
  older: Item | undefined;
  newer: Item | undefined;
}

/**
 * A set in order of adding, for items that are only ever in this one. Unlike a `Set` it has no hash
 * table, whose cost per item grows once it has outgrown the processor's caches.
 */
export class LinkedSet<Item extends Linked<Item>> {
  newest: Item | undefined;

  has(item: Item): boolean {
    return item === this.newest || item.newer !== undefined;
  }

  add(item: Item): void {
    item.older = this.newest;
    if (this.newest) this.newest.newer = item;
    this.newest = item;
  }

  delete(item: Item): void {
    const { older, newer } = item;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    if (item === this.newest) this.newest = older;
    item.older = undefined;
    item.newer = undefined;
  }

  /** A copy, which stays as it is while the set changes. */
  newestFirst(): Item[] {
    const items: Item[] = [];
    for (let item = this.newest; item; item = item.older) items.push(item);
    return items;
  }
}
