import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { completeLine } from "../../src/cli/completion/line.ts";
import { HOST_COMMANDS, LOCAL_COMMANDS } from "../../src/cli/table.ts";
import { Shell } from "../support/shell.ts";

const commands = new Map(Object.entries({ ...HOST_COMMANDS, ...LOCAL_COMMANDS }));

describe("completion", () => {
  it.each([
    ["kmod", "ins", "insmod inspect"],
    ["kmodts dmesg", "--fo", "--follow --follow-new"],
    ["kmod new x --template", "p", "proc platform"],
    ["kmod insmod", "te", "test.ts"],
    ["kmod modprobe", "mailb", "mailbox"],
  ])("in bash, after `%s %s`", async (before, word, wanted) => {
    const shell = new Shell();
    shell.module("");
    const words = [...before.split(" "), word];
    const script = `${await shell.ok("completion bash")}
      COMP_WORDS=(${words.join(" ")}) COMP_CWORD=${words.length - 1}
      $(complete -p ${words[0]} | cut -d' ' -f3) ${words[0]} ${word} ${words.at(-2)}
      echo "\${COMPREPLY[*]}"`;
    expect(execFileSync("bash", { input: script, cwd: shell.cwd }).toString()).toBe(`${wanted}\n`);
  });

  it.each(["zsh", "fish"])("for %s covers every command, under both names", async (name) => {
    const script = await new Shell().ok(`completion ${name}`);
    for (const wanted of [...commands.keys(), "kmod kmodts", "bad-address"])
      expect(script).toContain(wanted);
  });

  it("lists the kernel's paths and descriptors, without booting one", async () => {
    const shell = new Shell();
    expect(await shell.ok("inspect --no-boot --paths /")).toBe("");
    expect(shell.host.running).toBe(false);
    await shell.ok("modprobe mailbox", "open /dev/mailbox");
    expect(
      await shell.ok(
        "inspect --paths /dev/mai",
        "inspect --paths /sy",
        "inspect --paths fd",
        "inspect --modules",
      ),
    ).toMatch(/^\/dev\/mailbox\n\/sys\/\nfd:\d+\nmailbox\n$/);
  });

  it.each([
    ["lsmod; kmod modp", ["modprobe "], "modp"],
    ["boot --clock ", ["manual", "wall"], ""],
    ["insmod my\\ ", ["my\\ pad.ts "], "my\\ "],
  ])("in kmod shell, after %j", async (line, candidates, word) => {
    const shell = new Shell();
    shell.module("", "my pad");
    expect(await completeLine(line, { cwd: shell.cwd }, commands, [])).toEqual([candidates, word]);
  });
});
