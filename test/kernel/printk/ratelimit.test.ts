// A rate limit over several intervals. Linux: lib/ratelimit.c.
import { expect, it } from "vitest";
import { logOf } from "../../support/script.ts";

it("starts each interval with a full burst and nothing suppressed", () => {
  const log = logOf(`const limit = DEFINE_RATELIMIT_STATE(HZ, 2);
    for (const calls of [5, 3, 2, 1]) {
      let allowed = 0;
      for (let i = 0; i < calls; i++) if (__ratelimit(limit)) allowed++;
      pr_info("%d of %d\\n", allowed, calls);
      ssleep(2);
    }`);
  expect(log).toEqual([
    "2 of 5",
    "init: 3 callbacks suppressed",
    "2 of 3",
    "init: 1 callbacks suppressed",
    "2 of 2",
    "1 of 1",
  ]);
});
