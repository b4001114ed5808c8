// Commands of user space, run in a Machine's kernel with their output kept.
import { compile } from "../../../src/loader/compile.ts";
import { RunningCommand } from "../../../src/user/running-command.ts";
import { moduleText } from "../../support/machine.ts";

/** Starts a command, and runs the kernel until nothing more can happen without time passing. */
export function start(machine, command, body = "") {
  const result: any = { out: "", err: "" };
  result.job = new RunningCommand(machine.kernel, command, {
    out: (bytes) => (result.out += Buffer.from(bytes).toString("latin1")),
    err: (text) => (result.err += text),
    module: (entry) => compile({ entry, files: { [entry]: moduleText(body) } }),
  });
  machine.settle();
  return result;
}

export function gpio(machine, line, level?) {
  return Number(start(machine, { verb: "gpio", line, level }).out);
}

/** Listens to an input device. The result gives each event since the last call as "CODE value". */
export function listen(machine, options = {}) {
  const evtest = start(machine, {
    verb: "evtest",
    file: "/dev/input/event0",
    quiet: true,
    ...options,
  });
  return () => {
    const lines = evtest.out.split("\n").slice(0, -1);
    evtest.out = "";
    return lines.map(
      (line) =>
        /code \d+ \((\w+)\), value (.*)/.exec(line)?.slice(1).join(" ") ?? /SYN_\w+/.exec(line)[0],
    );
  };
}
