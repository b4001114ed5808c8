// The methods that go through a file's page cache. Only a filesystem gives its files the operations
// that fill one, so on a driver's file these call a null pointer, as in Linux.
// Linux: mm/filemap.c.
import { NULL_DEREFERENCE } from "../core/findings.ts";
import { here, oops } from "../core/report.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import type { iov_iter, kiocb } from "./iov-iter.ts";

function callAbsent(operation: string, { ki_filp }: kiocb): never {
  oops(NULL_DEREFERENCE, {
    message: `${ki_filp.f_inode.path} has no page cache, so its ${operation}() is a null pointer`,
    sites: [here("called here")],
    help: "This function is for filesystems. In a driver, use copy_to_iter() and copy_from_iter().",
    headline: "BUG: kernel NULL pointer dereference, address: 0000000000000000",
  });
}

/** A filesystem's `read_iter`. A device has no size, so on one it gives 0. May sleep. */
export function generic_file_read_iter(iocb: kiocb, to: iov_iter): number {
  might_sleep();
  if (to.count === 0 || iocb.ki_pos >= iocb.ki_filp.f_inode.i_size) return 0;
  return callAbsent("read_folio", iocb);
}

/** A filesystem's `write_iter`. On a driver's file, writing any bytes is an oops. May sleep. */
export function generic_file_write_iter(iocb: kiocb, from: iov_iter): number {
  might_sleep();
  return from.count === 0 ? 0 : callAbsent("write_begin", iocb);
}
