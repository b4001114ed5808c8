// mmap of an emulated file, and the calls that change such a mapping. See faults.ts for its pages.
import { EINVAL, ENODEV, ENOMEM } from "../../kernel/core/errno.ts";
import type { Pages } from "../../user/programs/mapping-calls.ts";
import { attach, Protection, pagesIn } from "../faults.ts";
import type { Link } from "../link.ts";
import type { OpenFile } from "../process.ts";
import type { Answer, Handler, Handlers, SystemCall } from "../system-call.ts";
import { PAGE } from "../tracing/memory.ts";

const [MAP_SHARED, MAP_PRIVATE, MAP_TYPE, MAP_FIXED, MAP_ANONYMOUS] = [1, 2, 3, 0x10, 0x20];
const MAP_FIXED_NOREPLACE = 0x100000;
/** The supervisor keeps a record of each page. */
const MAX_LENGTH = 4 * 1024 * 1024 * 1024;

function lengthOf(call: SystemCall): number {
  return Math.ceil(call.size(1) / PAGE) * PAGE;
}

/** Tells the emulated kernel that a range of its mappings has gone. */
async function forget(call: SystemCall, address: number, length: number): Promise<void> {
  const { space } = call.thread;
  const pages = pagesIn(space, address, length);
  for (const page of pages) space.pages.delete(page);
  if (pages.length > 0)
    await call.ask(space.link as Link, { op: "unmap", space: space.id, address, length });
}

async function mapFile(call: SystemCall, file: OpenFile): Promise<Answer> {
  const { space } = call.thread;
  const [length, protection, flags, offset] = [
    lengthOf(call),
    call.int(2) & 7,
    call.int(3),
    call.long(5),
  ];
  if (length === 0 || offset % BigInt(PAGE) !== 0n || !(flags & MAP_TYPE)) return -EINVAL;
  if (length > MAX_LENGTH) return -ENOMEM;
  if (file.kind === "place") return -ENODEV;
  const placing = (flags & (MAP_FIXED | MAP_FIXED_NOREPLACE)) | MAP_PRIVATE | MAP_ANONYMOUS;
  const address = await call.run("mmap", [call.long(0), length, Protection.none, placing, -1, 0]);
  if (address < 0) return address;
  await forget(call, address, length);

  const shared = (flags & MAP_SHARED) !== 0;
  const range = { space: space.id, address, length };
  const request = {
    op: "map",
    file: file.id,
    fd: call.int(4),
    ...range,
    protection,
    flags: shared ? MAP_SHARED : MAP_PRIVATE,
    offset: `${offset}`,
  } as const;
  space.link = file.link;
  const done = await call.complete(file.link, call.thread.send(file.link, request));
  const result = call.accept(done);
  if (result < 0) {
    await call.run("munmap", [address, length]);
    return result;
  }
  space.instruction = call.ownInstruction;
  for (let page = address; page < address + length; page += PAGE) {
    space.pages.set(page, { protection, shared, present: false });
  }
  await attach(call, done.details as Pages);
  return address;
}

/** A real call that takes the place of whatever was mapped in its range. */
async function replacing(call: SystemCall): Promise<Answer> {
  const result = await call.pass();
  if (result >= 0) await forget(call, call.size(0), lengthOf(call));
  return result;
}

async function protect(call: SystemCall): Promise<Answer> {
  const { space } = call.thread;
  const [address, length, protection] = [call.size(0), lengthOf(call), call.int(2) & 7];
  if (address % PAGE !== 0) return -EINVAL;
  const refused = await call.ask(space.link as Link, {
    op: "protect",
    space: space.id,
    address,
    length,
    protection,
  });
  const result = refused || (await call.pass());
  if (result !== 0) return result;
  for (const start of pagesIn(space, address, length)) {
    const page = space.pages.get(start);
    if (page) page.protection = protection;
    if (!page?.present) await call.run("mprotect", [start, PAGE, Protection.none]);
  }
  return 0;
}

/** Only a call whose range has a page of an emulated file is the supervisor's. */
function ifOurs(handler: Handler): Handler {
  return (call) =>
    pagesIn(call.thread.space, call.size(0), call.size(1)).length > 0 ? handler(call) : undefined;
}

export const mappingCalls: Handlers = {
  mmap(call) {
    const file = call.int(3) & MAP_ANONYMOUS ? undefined : call.file(4);
    if (file) return mapFile(call, file);
    return call.int(3) & MAP_FIXED ? ifOurs(replacing)(call) : undefined;
  },
  munmap: ifOurs(replacing),
  mprotect: ifOurs(protect),
  mremap: ifOurs((call) => {
    call.surroundings.warn("kmod cannot move or resize a mapping of a driver, so mremap fails");
    return -EINVAL;
  }),
};
