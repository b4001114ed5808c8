// A real program's waits for files. Its supervisor keeps the time, and ends a wait with a signal.
import * as z from "zod/mini";
import { EBADF } from "../../kernel/core/errno.ts";
import { EventPoll } from "../../kernel/fs/eventpoll.ts";
import { pollFiles } from "../../kernel/fs/poll.ts";
import { decimal, defineCall, whole } from "./call.ts";
import { descriptor, onFile } from "./file-calls.ts";

export const pollCalls = {
  poll: defineCall(
    { files: z.array(z.tuple([whole, whole])), wait: z.boolean() },
    function* ({ files, wait }, guest) {
      const watched = files.flatMap(([id, events]) => {
        const file = guest.files.get(id);
        return file ? [{ file, events }] : [];
      });
      if (watched.length < files.length) return -EBADF;
      for (const { file } of watched) file.references++;
      const masks = yield* pollFiles(watched, wait ? Infinity : 0);
      for (const { file } of watched) yield* guest.putFile(file);
      return typeof masks === "number" ? masks : { result: 0, details: masks };
    },
  ),

  /** To modify is to remove and then add. */
  watch: defineCall(
    {
      ...descriptor,
      epoll: whole,
      remove: z.boolean(),
      add: z.optional(z.tuple([whole, decimal])),
    },
    (request, guest) =>
      onFile(guest, request, function* (file) {
        const { epoll: id, fd, remove, add } = request;
        const epoll = guest.epolls.get(id) ?? new EventPoll();
        guest.epolls.set(id, epoll);
        return (remove && epoll.remove(file, fd)) || (add ? yield* epoll.add(file, fd, ...add) : 0);
      }),
  ),

  collect: defineCall(
    { epoll: whole, limit: whole, wait: z.boolean() },
    function* ({ epoll: id, limit, wait }, guest) {
      const epoll = guest.epolls.get(id);
      const events = epoll ? yield* epoll.collect(limit, wait) : -EBADF;
      return typeof events === "number" ? events : { result: 0, details: events };
    },
  ),

  closeEpoll: defineCall({ epoll: whole }, function* ({ epoll }, guest) {
    guest.epolls.get(epoll)?.forget();
    guest.epolls.delete(epoll);
    return 0;
  }),
};
