// A second thread of the calling process, which changes a buffer between two fetches of it.
import { running } from "../../kernel/core/context.ts";
import type { Pointer } from "../../kernel/data/pointer.ts";
import { bufferOf, u64_to_user_ptr } from "../../kernel/uaccess/user-memory.ts";
import type { Session, Started } from "./session.ts";

/** Enough for a header and what follows it. A loop over bytes has nothing more to show. */
const MAX_FETCHES = 8;

interface Range {
  readonly start: number;
  readonly end: number;
}

function store(address: number, data: string): void {
  const pointer = u64_to_user_ptr(address) as unknown as Pointer;
  const buffer = bufferOf(pointer);
  if (!buffer || pointer.$offset + data.length > buffer.size) return;
  buffer.bytes(pointer.$offset, data.length).set(Buffer.from(data, "latin1"));
}

/** Notes the first bytes that each command fetches twice, and changes them if its step says so. */
export function watchFetches(session: Session): void {
  const fetched = new Map<Started, Range[]>();
  session.kernel.traced.subscribe((event) => {
    if (event.type !== "user-copy" && event.type !== "syscall-enter") return;
    const started = session.startedAs(running.task);
    if (!started || started.refetched) return;
    if (event.type === "syscall-enter") return void fetched.delete(started);
    if (event.toUser || event.failed) return;

    const earlier = fetched.get(started) ?? [];
    const [start, end] = [event.address, event.address + event.size];
    const first = earlier.find((each) => Math.max(each.start, start) < Math.min(each.end, end));
    if (earlier.length < MAX_FETCHES) fetched.set(started, [...earlier, { start, end }]);
    if (!first) return;
    const from = Math.max(first.start, start);
    started.refetched = Math.min(first.end, end) - from;
    const { rewrite } = started.step;
    // The event comes just before the bytes are copied.
    if (rewrite) store(from + rewrite.offset, rewrite.data);
  });
}
