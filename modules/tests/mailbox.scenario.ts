// A scenario: the mailbox is cleared while messages are being written, and each of them must be
// either dropped or delivered.
//
//   kmod test modules/tests/mailbox.scenario.ts      # under one schedule
//   kmod explore modules/tests/mailbox.scenario.ts   # under all with up to two preemptions
import assert from "node:assert/strict";
import { scenario, userStruct } from "kmod/testing";

export default scenario((kernel) => {
  kernel.insmod("../mailbox.ts");
  const mailbox = kernel.open("/dev/mailbox");

  // It first runs when the kernel next does, so it races with the ioctl.
  const writer = kernel.spawn(function* (sys) {
    yield* sys.write(mailbox, "first");
    yield* sys.write(mailbox, "second");
  });
  const dropped = kernel.ioctl(mailbox, "MAILBOX_CLEAR");
  writer.wait();

  const stats = userStruct({ queued: "u16", delivered: "u64" });
  kernel.ioctl(mailbox, "MAILBOX_STATS", stats);
  assert.equal(dropped + stats.queued, 2);
  if (dropped === 1) assert.equal(kernel.read(mailbox), "second");
});
