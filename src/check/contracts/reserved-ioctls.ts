// A driver never sees the ioctls that the core takes, so only its comparisons show that it wants one.
import { running } from "../../kernel/core/context.ts";
import { report } from "../../kernel/core/report.ts";
import { S_IFBLK } from "../../kernel/fs/flags.ts";
import { coreIoctlName } from "../../kernel/fs/ioctl.ts";
import type { CompiledModule } from "../../loader/compile.ts";
import { contains, order } from "../../loader/facts/facts.ts";
import { hasReached, positionOf, siteAt } from "../facts.ts";
import type { Call } from "./call.ts";
import { RESERVED_IOCTL } from "./findings.ts";

/** Which parameter of `unlocked_ioctl` the number is. A disk has another method. */
const COMMAND = 1;

export function checkReservedIoctls(image: CompiledModule, { file, method }: Call): void {
  const end = running.task.returnedAt;
  if (!file || !method || !end) return;
  for (const { function: within, parameter, value, test, definition } of image.facts
    .parameterTests) {
    const name =
      parameter === COMMAND && file.f_inode.type !== S_IFBLK && coreIoctlName(file, value);
    if (!name || !contains(within, positionOf(method)) || !hasReached(image, test)) continue;
    // Its branch was entered, but the method may have returned before it got that far.
    if (order(end, test) < 0) continue;
    report(RESERVED_IOCTL, {
      message: `ioctl ${value} is the kernel's ${name}, and never reaches ${file.f_inode.path}`,
      sites: [
        ["the number is given here", siteAt(image, definition)],
        ["looked for here", test.line === definition.line ? undefined : siteAt(image, test)],
      ],
      stack: [],
    });
  }
}
