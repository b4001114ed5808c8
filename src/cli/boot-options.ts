// The options of boot, reboot and run.
import { type Command, Option } from "commander";
import { Misuse } from "../host/refusal.ts";
import type { Surroundings } from "../host/terminal.ts";
import { MAX_CPUS, MAX_MEMORY, MIN_MEMORY } from "../user/boot-limits.ts";
import { integer, size } from "./arguments.ts";

const parseSeed = integer(0, Number.MAX_SAFE_INTEGER);

export function seedOption(decides: string): Option {
  const description = `decides ${decides} (default: $KMOD_SEED, or 1)`;
  return new Option("--seed <n>", description).argParser(parseSeed);
}

export function defineBootOptions(command: Command): Command {
  return command
    .addOption(seedOption("every choice"))
    .option("--cpus <n>", "virtual CPUs (default: 2)", integer(1, MAX_CPUS))
    .option(
      "--memory <size>",
      "what modules may allocate (default: 1G)",
      size(MIN_MEMORY, MAX_MEMORY),
    )
    .addOption(
      new Option("--clock <kind>", "a manual one waits for `kmod sleep` (default: wall)").choices([
        "wall",
        "manual",
      ]),
    )
    .option("--races", "run the data-race detector");
}

/** KMOD_SEED, as an option to spread under those that were typed. */
export function seedFromEnvironment({ seed }: Surroundings): { seed?: number } {
  try {
    return seed === undefined ? {} : { seed: parseSeed(seed) };
  } catch {
    throw new Misuse(`KMOD_SEED must be a whole number, 0 or more, and is "${seed}"`);
  }
}
