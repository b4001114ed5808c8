// Where `kmod` starts. A command for the host is passed on as it is, with nothing heavy loaded.
import { callHost } from "../host/client.ts";
import { causeOf } from "../host/refusal.ts";
import { processStreams, processTerminal } from "../host/terminal.ts";
import { adviseOnRedirection } from "./redirection.ts";
import { hostCommand } from "./table.ts";

async function launch(argv: string[]): Promise<number> {
  const [, first] = argv;
  if (hostCommand(argv) && first !== "--help" && first !== "-h") {
    const streams = processStreams();
    const advice = adviseOnRedirection(streams);
    if (advice) streams.err(`hint: ${advice}\n`);
    process.exit(await callHost(argv, streams));
  }
  return (await import("./local.ts")).runLocally(argv, processTerminal());
}

launch(process.argv.slice(2)).then(
  (status) => {
    process.exitCode = status;
  },
  (error) => {
    processStreams().err(`kmod: ${causeOf(error)}\n`);
    process.exit(1);
  },
);
