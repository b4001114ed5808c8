import { expect, it } from "vitest";
import { adviseOnOutput } from "../../src/cli/redirection.ts";
import { Shell } from "../support/shell.ts";

it.each(["/dev/mailbox", "/proc/motd", "/sys/kernel/x"])(
  "says that > %s is the real machine's",
  (path) => {
    expect(adviseOnOutput(path)).toContain(`| kmod write ${path}`);
  },
);

it.each(["/dev/null", "/dev/shm/log", "/dev/pts/3", "/home/ada/dev/log", "/devel/log", "pipe:[7]"])(
  "has nothing to say about > %s",
  (path) => {
    expect(adviseOnOutput(path)).toBeUndefined();
  },
);

it("does not take another program's name for a slip", async () => {
  expect((await new Shell().run("grep")).err).toContain("`kmod help` lists them");
});
