import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseArgument, parseRequest } from "../../src/cli/ioctl-arguments.ts";
import { HOST_COMMANDS, LOCAL_COMMANDS } from "../../src/cli/table.ts";
import { Refusal } from "../../src/host/refusal.ts";
import { commandSchema } from "../../src/user/command.ts";
import { Shell } from "../support/shell.ts";

const names = Object.keys({ ...HOST_COMMANDS, ...LOCAL_COMMANDS });

describe("help", () => {
  it.for(names)("%s has an example, and is in the overview", async (name) => {
    const shell = new Shell();
    expect(await shell.ok(`help ${name}`)).toMatch(new RegExp(`Examples?:\\n[^]*kmod ${name}`));
    expect(await shell.ok("help")).toContain(`\n  ${name} `);
  });

  it("suggests the command that was meant", async () => {
    expect(await new Shell().run("insmd x.ts")).toEqual({
      status: 2,
      out: "",
      err: 'kmod: there is no command "insmd". Did you mean "insmod"?\n',
    });
  });
});

describe("wrong usage", () => {
  it.for([
    ["read /dev/zero", "missing required argument 'count'"],
    ["read /dev/zero ten", "whole number from 0 to 16777216"],
    ["read /dev/zero 16777217", "whole number from 0 to 16777216"],
    ["cat --nonblok /dev/null", "Did you mean --nonblock?"],
    ["write /dev/null two words", "too many arguments"],
    ["seek fd:3 0 middle", "set, cur, end"],
    ["sleep soon", "250ms or 2s"],
    ["boot --cpus 0", "from 1 to 64"],
    ["boot --memory 1K", "from 1M to 16G"],
    ["dmesg -l loud", "The levels are emerg"],
    ["ioctl /dev/null 1 u7:0", "TYPE:VALUE"],
    ["ioctl /dev/null 1 u8:256", "8 bits, too few for 256"],
    ["ioctl /dev/null 1 char16384: u8:0", "16384 bytes at most"],
    ["ioctl /dev/null \"_IOR('k',1)\"", "a type, a number and a size"],
  ])("%s exits 2 and boots nothing", async ([line, message]) => {
    const shell = new Shell();
    const { status, out, err } = await shell.run(line);
    expect({ status, out, running: shell.host.running }).toEqual({
      status: 2,
      out: "",
      running: false,
    });
    expect(err).toContain(message);
  });

  it("names a KMOD_SEED that is no number", async () => {
    const { status, err } = await new Shell().run("lsmod", { seed: "lucky" });
    expect([status, err]).toEqual([2, expect.stringContaining("KMOD_SEED must be a whole number")]);
  });

  it("turns any ioctl arguments into a valid command or a refusal", () => {
    const pieces = [
      "_IO",
      "_IOWR",
      "(",
      ")",
      "'k'",
      ",",
      ":",
      "u8",
      "s64",
      "char",
      "ptr",
      "-",
      "0x",
      "0",
      "9",
      "1",
      "99999",
      "é",
      " ",
    ];
    const word = fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((all) => all.join(""));
    const cmd = fc.oneof(word, fc.constant("1"));
    const property = fc.property(cmd, fc.array(word, { maxLength: 2 }), (request, words) => {
      let command: object;
      try {
        command = { request: parseRequest(request), argument: parseArgument(words) };
      } catch (error) {
        return error instanceof Refusal;
      }
      return commandSchema.safeParse({ verb: "ioctl", file: "/dev/null", ...command }).success;
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});
