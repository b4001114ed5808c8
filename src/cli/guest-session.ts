// The host's side of `kmod enter`: it serves one supervisor, until that goes or the kernel stops.
import {
  decodeMessage,
  encodeMessage,
  type FromHost,
  type FromSupervisor,
} from "../host/guest-protocol.ts";
import type { Channel } from "../host/terminal.ts";
import { UTS_RELEASE } from "../kernel/lib/version.ts";
import { formatFindings } from "../report/text.ts";
import { eventSchema } from "../user/programs/events.ts";
import { querySchema } from "../user/programs/queries.ts";
import type { CliCommand } from "./command.ts";
import { runnerOf } from "./kernel.ts";

export default {
  examples: ["kmod enter"],

  async run(session) {
    const runner = runnerOf(session);
    const write = (session.channel as Channel)((payload) => {
      if (runner.stopped) return;
      const message = decodeMessage(payload) as FromSupervisor;
      if (message.kind !== "query") return runner.tell(link, eventSchema.parse(message));
      send({ kind: "answer", value: runner.answer(link, querySchema.parse(message.query)) });
    });
    const send = (message: FromHost): void => write(encodeMessage(message));
    const link = runner.attach(session.host.home as string, {
      send,
      // Scripts get the errors that decide the status, and a person gets warnings too.
      show(findings) {
        const { stderr } = session;
        const shown = findings.filter(({ severity }) => stderr.isTerminal || severity === "error");
        if (shown.length > 0) send({ kind: "print", text: formatFindings(shown, stderr) });
      },
    });
    try {
      send({ kind: "welcome", folder: link.folder, release: UTS_RELEASE });
      await runner.until(() => false, session.signal);
      return 0;
    } finally {
      runner.detach(link);
    }
  },
} satisfies CliCommand;
