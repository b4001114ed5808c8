// A driver never sees the ioctls that the core takes, so only its comparisons show that it wants one.
import { report } from "../../kernel/core/report.ts";
import { S_IFBLK } from "../../kernel/fs/flags.ts";
import { coreIoctlName } from "../../kernel/fs/ioctl.ts";
import type { CompiledModule } from "../../loader/compile.ts";
import { contains } from "../../loader/facts/facts.ts";
import { hasReached, positionOf, siteAt } from "../facts.ts";
import type { Call } from "./call.ts";
import { RESERVED_IOCTL } from "./findings.ts";

/** Which parameter of `unlocked_ioctl` the number is. A disk has another method. */
const COMMAND = 1;

export function checkReservedIoctls(image: CompiledModule, { file, method }: Call): void {
  if (!file || !method) return;
  for (const { function: within, parameter, value, test, definition } of image.facts
    .parameterTests) {
    const name =
      parameter === COMMAND && file.f_inode.type !== S_IFBLK && coreIoctlName(file, value);
    if (!name || !contains(within, positionOf(method)) || !hasReached(image, test)) continue;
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
