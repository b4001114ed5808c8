// A slab whose objects are set up once, by a constructor, and keep their contents between uses.
import { running } from "../core/context.ts";
import type { Block } from "../data/block.ts";
import { isPointer, pointerTo } from "../data/pointer.ts";
import { isMovable, objectMoved } from "../objects/movable.ts";
import { __GFP_ZERO, type gfp_t } from "./gfp.ts";
import type { PageRun } from "./physical.ts";
import { Slab, type SlabCache } from "./slab-cache.ts";

/** An object that is not movable may know the block in ways that cannot be seen from here. */
function pinsBlock(reference: unknown): boolean {
  const isObject = typeof reference === "object" && reference !== null;
  return isObject && !isPointer(reference) && !isMovable(reference);
}

export class ConstructedSlab extends Slab {
  /** For each slot, the block that held its object last. */
  readonly objects: Block[];
  /** What each free object refers to, which its block forgot as it was freed. */
  private readonly kept: (unknown[] | undefined)[] = [];

  constructor(cache: SlabCache, run: PageRun) {
    super(cache, run);
    this.objects = Array.from({ length: this.capacity }, (_, slot) =>
      run.cut(slot * cache.slotSize, cache.objectSize),
    );
  }

  protected override vacate(block: Block): void {
    this.kept[this.slotOf(block)] = block.references;
    super.vacate(block);
  }

  protected override prepare(slot: number, size: number, flags: gfp_t): Block {
    let block = this.objects[slot] as Block;
    if (block.freed) block = this.succeed(block, this.kept[slot]);
    this.objects[slot] = block;
    this.kept[slot] = undefined;
    block.allocatedAt = running.site;
    block.owner = running.task.module;
    block.accessHistory = undefined;
    if (flags & __GFP_ZERO) block.fill(0, size, 0);
    return block;
  }

  /** The block for an object's next use. If it can be a new one, stale pointers stay stale. */
  private succeed(old: Block, references: unknown[] | undefined): Block {
    if (references?.some(pinsBlock)) {
      old.revive(this.run.storage, references);
      return old;
    }
    const block = this.run.cut(old.base - this.run.base, old.size);
    block.references = references?.map((to) =>
      isPointer(to) && to.$block === old
        ? pointerTo(to.$type, block, to.$offset, to.$start, to.$end)
        : to,
    );
    for (const state of references?.filter(isMovable) ?? []) state.moveTo(block);
    objectMoved.notify(old, block);
    return block;
  }
}
