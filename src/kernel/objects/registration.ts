// Everything that a module hands to the kernel is tracked here, from a device to a pending timer.
// So there is one place that notices it outliving its module or its memory, and takes it back.

import { running } from "../core/context.ts";
import type { FindingKind } from "../core/finding.ts";
import { FREED_WHILE_IN_USE, LEFT_REGISTERED } from "../core/findings.ts";
import type { Module, Registered } from "../core/module.ts";
import { here, type LabelledSite, report } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import type { Block, BlockUser } from "../data/block.ts";
import { isPointer } from "../data/pointer.ts";

export interface RegistrationOptions {
  /** For the report: `misc device "mailbox"`. */
  what: string;
  /** The call that should have ended it: `misc_deregister`. */
  undo: string;
  /** Advice for the report at unload, if there is more to it than calling `undo`. */
  help?: string;
  /** Takes it back by force, after the report, so that the kernel can carry on. Never sleeps. */
  revoke(): void;
  /** What the kernel goes on using. Those that point to kernel memory must not be freed. */
  uses?: readonly unknown[];
  /** What to report at unload, if there is a better kind than left-registered. */
  kind?: FindingKind;
  /** Whose it is, if not the calling module's. */
  owner?: Module;
}

/** What a caller knows of a registration that another function makes for it. */
export type Tracking = Pick<RegistrationOptions, "undo" | "uses">;

export class Registration implements BlockUser, Registered {
  readonly site: Site | undefined = running.site;
  readonly owner: Module | undefined;
  /** Its neighbours among its owner's registrations. */
  older: Registered | undefined;
  newer: Registered | undefined;
  /** A call in exit that may have been meant to undo it, and does not. */
  mistakenUndo: Site | undefined;
  private ended = false;

  constructor(private readonly options: RegistrationOptions) {
    this.owner = options.owner ?? running.task.module;
    this.owner?.registrations.add(this);
    for (const used of options.uses ?? []) if (isPointer(used)) used.$block.addUser(this);
  }

  /** The module has undone it properly. */
  end(): void {
    this.ended = true;
    this.owner?.registrations.delete(this);
    for (const used of this.options.uses ?? []) if (isPointer(used)) used.$block.removeUser(this);
  }

  memoryFreed(block: Block): void {
    if (this.ended) return;
    const { what, undo } = this.options;
    report(FREED_WHILE_IN_USE, {
      message: `${block.describe()} was freed while ${what} still used it`,
      sites: [
        ["freed here", block.freedAt ?? running.site],
        ["handed to the kernel here", this.site],
        ["allocated here", block.allocatedAt],
      ],
      help: `Call ${undo}() before the memory goes.`,
    });
    this.revoke();
  }

  /** `exit` is where the module's exit or its failed init returned. */
  moduleGone(exit: LabelledSite = here("unloaded here")): void {
    if (this.ended) return;
    const { what, undo, help, kind = LEFT_REGISTERED } = this.options;
    const mistaken = this.mistakenUndo;
    const instead =
      mistaken && `${mistaken.callee}() only drops a reference: ${undo}() removes it as well.`;
    report(kind, {
      message: `${what} outlived module ${this.owner?.name}`,
      sites: [["this does not undo it", mistaken], ["set up here", this.site], exit],
      help:
        instead ??
        help ??
        `Call ${undo}() in exit, and on each path where init fails after this line.`,
    });
    this.revoke();
  }

  /** Takes it back with no report: the fault lies elsewhere, and has been reported there. */
  revoke(): void {
    if (this.ended) return;
    this.end();
    this.options.revoke();
  }
}

/** Call this as a registration succeeds, and `end` the result when the module undoes it. */
export function register(options: RegistrationOptions): Registration {
  return new Registration(options);
}
