// Has a stopped thread make system calls of the supervisor's choosing.
import { architecture, numberOf } from "./architecture.ts";
import type { CallName } from "./numbers.ts";
import { CALL_TRAP, Event, Phase, Resume, SIGTRAP, type Stop, type Tracee } from "./tracee.ts";

export type Argument = number | bigint;

const SIGSTOP = 19;
const ALL_SIGNALS = -1n;

/** ERESTARTSYS and its kin, on which the real kernel acts as the call returns. */
export function isRestart(result: Argument): boolean {
  return result <= -512 && result >= -516 && result !== -515;
}

export class Puppet {
  /** Whether a signal has woken it, so that a call which asks to be restarted should be. */
  woken = false;
  /** Signals that it has no use for. They are dropped on the way to the next call. */
  unwanted = 0n;
  private saved: BigInt64Array | undefined;
  private hurried = false;
  private running = false;

  /** `instruction` is where a system call instruction is. With none, it is at a call's entry. */
  constructor(
    readonly tracee: Tracee,
    private instruction?: bigint,
  ) {}

  /** Whether it is still at the entry of its own call, which has not been touched. */
  get untouched(): boolean {
    return this.instruction === undefined;
  }

  /** Its registers as they were. */
  get registers(): BigInt64Array {
    this.saved ??= this.tracee.registers;
    return this.saved;
  }

  /** The address of the instruction by which it made its own call. */
  get ownInstruction(): bigint {
    return (this.registers[architecture.counter] as bigint) - BigInt(architecture.instructionSize);
  }

  /** Makes a call, and gives its result. The first takes the place of the thread's own. */
  async run(name: CallName, args: readonly Argument[]): Promise<number> {
    const number = numberOf(name) as number;
    const registers = this.registers.slice();
    for (const [index, value] of args.entries())
      registers[architecture.args[index] as number] = BigInt(value);
    this.running = true;
    if (this.instruction === undefined) {
      this.instruction = this.ownInstruction;
      this.tracee.setRegisters(registers, number);
    } else {
      registers[architecture.number] = BigInt(number);
      registers[architecture.counter] = this.instruction;
      this.tracee.setRegisters(registers, -1);
      await this.withoutSignals(this.unwanted, () => this.runTo(Phase.entry));
    }
    const result = Number((await this.runTo(Phase.exit)).readBigInt64LE(24));
    this.running = false;
    this.woken ||= isRestart(result);
    return result;
  }

  /** As `run`, for a call that sleeps. It is cut short once `event` has come. */
  async runUntil(
    event: Promise<unknown>,
    name: CallName,
    args: readonly Argument[],
  ): Promise<number> {
    let over = false;
    void event.then(() => {
      this.hurried = !over;
      if (this.hurried && this.running) this.tracee.interrupt();
    });
    const result = await this.run(name, args);
    over = true;
    this.hurried = false;
    return result;
  }

  /** No handler may run while the registers are not the program's own. */
  async withoutSignals<Result>(except: bigint, work: () => Promise<Result>): Promise<Result> {
    const mask = this.tracee.signalMask;
    this.tracee.signalMask = ALL_SIGNALS & ~except;
    const result = await work();
    this.tracee.signalMask = mask;
    return result;
  }

  /** Goes on to a stop that is neither job control's nor a left-over interrupt. */
  async proceed(how: number, again = (): void => {}): Promise<Stop> {
    for (let next = { how, signal: 0 }; ; ) {
      again();
      const stop = await this.tracee.resume(next.how, next.signal);
      if (stop.event === Event.stop) {
        next = { how: stop.signal === SIGTRAP ? how : Resume.onlyListen, signal: 0 };
      } else if (stop.signal === SIGSTOP) {
        next = { how, signal: SIGSTOP };
      } else {
        return stop;
      }
    }
  }

  private async runTo(phase: number): Promise<Buffer> {
    // Any stop forgets an interrupt that has not taken effect, so each needs another.
    const again = (): void => {
      if (this.hurried && phase === Phase.exit) this.tracee.interrupt();
    };
    for (;;) {
      const { signal } = await this.proceed(Resume.toCall, again);
      const info = signal === CALL_TRAP ? this.tracee.callInfo : undefined;
      if (info?.[0] === phase) return info;
    }
  }
}
