// Mistakes that the kernel lets pass as long as the size, or the text, happens to be harmless.
import { running } from "../../kernel/core/context.ts";
import { here, report } from "../../kernel/core/report.ts";
import { blockFreeing, mismatchedFree } from "../../kernel/mm/heap.ts";
import { formatUsed } from "../../kernel/printk/vsprintf.ts";
import { watched } from "./call.ts";
import { USER_FORMAT } from "./findings.ts";

/** No format of the kernel's has this in it, as it has no %n. */
export const FORMAT_TEXT = "%s%n";

/** These choose between kmalloc and vmalloc, by the size and by how much memory is free. */
const CHOOSES_ALLOCATOR = /^(?:kv[mzc]alloc|kvrealloc|kvmemdup|vmemdup_)/;
/** What frees memory from only one of the two, with the one. The kernel reports the other itself. */
const FREES: Record<string, readonly string[]> = {
  kfree: ["kmalloc", "cache"],
  kfree_sensitive: ["kmalloc", "cache"],
  krealloc: ["kmalloc", "cache"],
  vfree: ["vmalloc"],
};

blockFreeing.subscribe((block) => {
  const from = block.allocatedAt?.callee ?? "";
  if (!CHOOSES_ALLOCATOR.test(from) || !watched().session) return;
  const callee = running.site?.callee ?? "";
  if (!Object.hasOwn(FREES, callee) || !FREES[callee]?.includes(block.source?.allocator ?? ""))
    return;
  mismatchedFree(
    block,
    `${block.describe()} from ${from}(), which may use either kmalloc or vmalloc`,
    "Free this memory with kvfree(), and resize it with kvrealloc().",
  );
});

formatUsed.subscribe((format) => {
  const session = format.includes(FORMAT_TEXT) && watched().session;
  if (!session || !running.site) return;
  const isOwn = session.subject.image.literals.strings.some((text) => text.includes(FORMAT_TEXT));
  const isUsers = session.started.some(({ step: { command } }) => {
    return command.verb === "write" && command.data.includes(FORMAT_TEXT);
  });
  if (isOwn || !isUsers) return;
  report(USER_FORMAT, {
    message: `${running.site.callee ?? "a function"}() took a user's "${FORMAT_TEXT}" as part of its format`,
    sites: [here("the format is here")],
  });
});
