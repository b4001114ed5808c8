// What `Box` and `Vec` share: they own memory from an allocator until they are dropped.
import { type Blocking, running } from "../../core/context.ts";
import { here, oops } from "../../core/report.ts";
import type { Site } from "../../core/site.ts";
import { exportSymbol } from "../../core/symbol.ts";
import { USE_AFTER_FREE } from "../../data/findings.ts";
import { type CType, type Pointer, type Ptr, pointerTo } from "../../data/pointer.ts";
import { type Allocator, giveBack, type Layout } from "./allocator.ts";

/** Something that `using` releases at the end of its block. */
export interface Droppable extends Disposable {
  /** Frees the memory now. Dropping it again, as `using` will, does nothing. */
  drop(): void;
}

export abstract class Owned<Type extends CType> {
  private readonly createdAt = running.site;
  private ended: { at: Site | undefined } | undefined;

  constructor(
    protected readonly allocator: Allocator,
    protected readonly type: Type,
    protected memory: Pointer,
    protected layout: Layout,
  ) {}

  /** A pointer that reaches `count` values and no further, even inside an arena's large block. */
  protected view(count: number): Ptr<Type> & Pointer {
    this.requireLive();
    const { $block, $offset } = this.memory;
    return pointerTo(
      this.type,
      $block,
      $offset,
      $offset,
      $offset + count * this.type.size,
    ) as never;
  }

  protected requireLive(): void {
    if (!this.ended) return;
    oops(USE_AFTER_FREE, {
      message: `a ${this.kind} of ${this.type.name} was used after it had given up its memory`,
      sites: [
        here("used here"),
        ["given up here", this.ended.at],
        ["created here", this.createdAt],
      ],
    });
  }

  protected abstract get kind(): "Box" | "Vec";

  /** Stops owning the memory, without freeing it. */
  protected forget(): void {
    this.ended = { at: running.site };
  }

  *drop(): Blocking<void> {
    if (this.ended) return;
    this.forget();
    yield* giveBack(this.allocator, this.memory, this.layout);
  }
}

/** Presents a class's generator methods to modules as ordinary ones: see `exportSymbol`. */
export function exportMethods<Instance>(prototype: Instance, names: (keyof Instance)[]): void {
  for (const name of names) prototype[name] = exportSymbol(prototype[name] as never) as never;
}

exportMethods(Owned.prototype, ["drop"]);
Object.assign(Owned.prototype, { [Symbol.dispose]: Owned.prototype.drop });
