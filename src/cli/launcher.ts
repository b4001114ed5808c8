// Where `kmod` starts. A command for the host is passed on as it is, with nothing heavy loaded.
import { callHost } from "../host/client.ts";
import { causeOf } from "../host/refusal.ts";
import { processTerminal, type Terminal } from "../host/terminal.ts";
import { HOST_COMMANDS } from "./table.ts";

async function launch(argv: string[], terminal: Terminal): Promise<number> {
  const [name = "", first] = argv;
  if (Object.hasOwn(HOST_COMMANDS, name) && first !== "--help" && first !== "-h") {
    process.exit(await callHost(argv, terminal));
  }
  return (await import("./local.ts")).runLocally(argv, terminal);
}

const terminal = processTerminal();
launch(process.argv.slice(2), terminal).then(
  (status) => {
    process.exitCode = status;
  },
  (error) => {
    terminal.err(`kmod: ${causeOf(error)}\n`);
    process.exit(1);
  },
);
