// The memory of a real program, which lies outside the kernel and is asked for piece by piece.
import { perTask } from "../sched/task.ts";

export interface ForeignMemory {
  /** The buffer that the read or write in progress was called with. */
  readonly offered: { readonly address: number; readonly size: number } | undefined;
  /** As many of these bytes as the program has mapped. */
  read(address: number, size: number): Uint8Array;
  /** Room for as many as it can write. What is put there before the task next sleeps is stored. */
  write(address: number, size: number): Uint8Array;
}

/** `memory` is set while the task makes a call for such a program. */
export const foreignMemoryOf = perTask((): { memory?: ForeignMemory } => ({}));
