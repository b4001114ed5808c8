// The host's end of one `kmod enter`: the supervisor's messages, and the files that the two share.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Finding } from "../kernel/core/finding.ts";
import type { MemoryAnswer, MemoryRequest, ProgramEvent } from "../user/programs/events.ts";
import { FRAMES, type FromHost } from "./guest-protocol.ts";
import { GUEST_FOLDER, GUEST_PREFIX } from "./home.ts";
import type { Machine } from "./machine.ts";
import { MemoryChannel } from "./memory-channel.ts";
import { SharedFrames } from "./shared-frames.ts";

/** Removes the shared files that a killed host has left. */
export function removeGuestFolders(home: string): void {
  for (const name of readdirSync(home).filter((each) => GUEST_FOLDER.test(each))) {
    rmSync(join(home, name), { recursive: true, force: true });
  }
}

/** Whoever runs the programs. */
export interface Supervisor {
  send(message: FromHost): void;
  /** Shows findings that no command is about to print. */
  show(findings: readonly Finding[]): void;
}

export class GuestLink {
  readonly folder: string;
  private readonly frames: SharedFrames;
  private readonly channel: MemoryChannel;
  /** How often each finding had happened when it last looked. */
  private readonly seen: Map<Finding, number>;
  private readonly shown = new Set<Finding>();
  /** The threads whose call has begun since the supervisor last heard. */
  private readonly begun = new Set<number>();

  constructor(
    readonly number: number,
    home: string,
    machine: Machine,
    private readonly supervisor: Supervisor,
  ) {
    this.folder = mkdtempSync(join(home, GUEST_PREFIX));
    this.frames = new SharedFrames(join(this.folder, FRAMES));
    this.channel = new MemoryChannel(this.folder);
    this.seen = new Map(Array.from(machine.kernel.findings.values(), (each) => [each, each.count]));
  }

  askAboutMemory(request: MemoryRequest): MemoryAnswer | undefined {
    return this.channel.ask(request);
  }

  /** What its programs have stored through their mappings. */
  stores(): Iterable<ProgramEvent> {
    return this.frames.collect();
  }

  noteCall(thread: number): void {
    this.begun.add(thread);
  }

  /** Tells the supervisor what has happened. `acknowledge` comes before it hears of any effect. */
  deliver(machine: Machine, acknowledge: () => void): void {
    const guest = machine.guests.get(this.number);
    this.reportFindings(machine);
    if (!guest) return;
    if (guest.notices.length > 0 || this.frames.inUse) acknowledge();
    if (this.frames.inUse || guest.spaces.size > 0)
      machine.kernel.enter(() => this.frames.publish(guest));
    for (const notice of guest.notices.splice(0)) this.supervisor.send(notice);
    for (const thread of this.begun) {
      if (guest.threads.get(thread)?.busy) this.supervisor.send({ kind: "waiting", thread });
    }
    this.begun.clear();
  }

  close(): void {
    this.frames.close();
    this.channel.close();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private reportFindings({ kernel, jobs }: Machine): void {
    if (kernel.findings.size === 0) return;
    const changed = [...kernel.findings.values()].filter(
      (each) => each.count !== this.seen.get(each),
    );
    const isCommands = (finding: Finding): boolean =>
      [...jobs.values()].some(({ job }) => job.findings.includes(finding));
    const fresh = changed.filter((each) => !this.shown.has(each));
    for (const finding of changed) this.seen.set(finding, finding.count);
    for (const finding of fresh) this.shown.add(finding);
    if (fresh.some(({ severity }) => severity === "error")) this.supervisor.send({ kind: "bug" });
    const unprinted = fresh.filter((each) => !isCommands(each));
    if (unprinted.length > 0) this.supervisor.show(unprinted);
  }
}
