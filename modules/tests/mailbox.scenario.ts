// A scenario: two writers and a reader use the mailbox at once, and no message may be lost or
// overtaken by a later one from the same writer.
//
//   kmod test modules/tests/mailbox.scenario.ts      # under one schedule
//   kmod explore modules/tests/mailbox.scenario.ts   # under all with up to two preemptions
import assert from "node:assert/strict";
import { scenario } from "kmod/testing";

export default scenario((kernel) => {
  kernel.insmod("../mailbox.ts");
  const mailbox = kernel.open("/dev/mailbox");

  // These first run when the test next waits, so they race with its reads.
  kernel.spawn(function* (sys) {
    yield* sys.write(mailbox, "first");
    yield* sys.write(mailbox, "second");
  });
  kernel.spawn((sys) => sys.write(mailbox, "other"));

  const received = [kernel.read(mailbox), kernel.read(mailbox), kernel.read(mailbox)];
  assert.ok(received.includes("other"));
  assert.deepEqual(
    received.filter((message) => message !== "other"),
    ["first", "second"],
  );
});
