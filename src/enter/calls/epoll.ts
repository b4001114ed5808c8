// epoll. An instance that watches an emulated file has a twin in the emulated kernel.
import { EINVAL, EPERM, EXDEV } from "../../kernel/core/errno.ts";
import type { OpenFile } from "../process.ts";
import type { Answer, Handler, Handlers, SystemCall } from "../system-call.ts";
import { architecture } from "../tracing/architecture.ts";
import { readLink } from "../tracing/libc.ts";
import { waitInBoth } from "./polling.ts";

const [ADD, DELETE, MODIFY] = [1, 2, 3];
const { epollEventSize: EVENT_SIZE } = architecture;

type Events = NonNullable<OpenFile["backlog"]>;

let lastId = 0;

async function control(call: SystemCall, file: OpenFile): Promise<Answer> {
  const { thread } = call;
  const [epollFd, operation, fd] = [call.int(0), call.int(1), call.int(2)];
  const isEpoll =
    !call.file(0) && readLink(`/proc/${thread.id}/fd/${epollFd}`) === "anon_inode:[eventpoll]";
  if (!isEpoll || ![ADD, DELETE, MODIFY].includes(operation)) return -EINVAL;
  if (file.kind === "place") return -EPERM;
  const given = operation === DELETE ? undefined : call.memory.read(call.size(3), EVENT_SIZE);
  if (!thread.descriptors.has(epollFd)) {
    thread.descriptors.put(epollFd, {
      kind: "epoll",
      link: file.link,
      id: ++lastId,
      path: "",
      descriptors: 0,
    });
  }
  const epoll = thread.descriptors.get(epollFd) as OpenFile;
  if (epoll.link !== file.link) return -EXDEV;
  const add =
    given &&
    ([given.readInt32LE(0), `${given.readBigUInt64LE(EVENT_SIZE - 8)}`] as [number, string]);
  return call.ask(file.link, {
    op: "watch",
    epoll: epoll.id,
    file: file.id,
    fd,
    remove: operation !== ADD,
    add,
  });
}

async function wait(call: SystemCall, epoll: OpenFile, milliseconds: number): Promise<Answer> {
  const [address, limit] = [call.size(1), call.int(2)];
  const mask = call.name === "epoll_wait" ? 0 : call.long(4);
  const backlog = epoll.backlog ?? [];
  let real = 0;
  if (backlog.length === 0) {
    const request = { op: "collect", epoll: epoll.id, limit, wait: milliseconds !== 0 } as const;
    const [events, result] = await waitInBoth(call, epoll.link, request, async (waits) => [
      "epoll_pwait",
      [call.int(0), address, limit, waits ? milliseconds : 0, mask, 8],
    ]);
    backlog.push(...((events as Events | undefined) ?? []));
    if (result < 0 && backlog.length === 0) return result;
    real = Math.max(0, result);
  }
  const taken = backlog.splice(0, limit - real);
  epoll.backlog = backlog;
  const bytes = Buffer.alloc(EVENT_SIZE * taken.length);
  for (const [index, [events, data]] of taken.entries()) {
    bytes.writeInt32LE(events, EVENT_SIZE * index);
    bytes.writeBigUInt64LE(BigInt(data), EVENT_SIZE * (index + 1) - 8);
  }
  call.memory.write(address + EVENT_SIZE * real, bytes);
  return real + taken.length;
}

/** `timeoutOf` gives milliseconds, or -1 for no limit. */
function waiting(timeoutOf: (call: SystemCall) => number): Handler {
  return (call) => {
    const epoll = call.thread.descriptors.get(call.int(0));
    return epoll?.kind === "epoll" && call.int(2) > 0
      ? wait(call, epoll, timeoutOf(call))
      : undefined;
  };
}

export const epollCalls: Handlers = {
  epoll_ctl(call) {
    const file = call.file(2);
    return file && control(call, file);
  },
  epoll_wait: waiting((call) => call.int(3)),
  epoll_pwait: waiting((call) => call.int(3)),
  epoll_pwait2: waiting((call) => {
    if (call.size(3) === 0) return -1;
    const given = call.memory.read(call.size(3), 16);
    return Math.min(
      2 ** 31 - 1,
      Math.ceil(Number(given.readBigInt64LE(0)) * 1000 + Number(given.readBigInt64LE(8)) / 1e6),
    );
  }),
};
