// Writing over a file of the user's, so that a failure or a power cut leaves the old one or the new.
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";

const MAX_LINKS = 40;

/** Where an absolute path leads through symbolic links, even if nothing is there yet. */
export function destinationOf(path: string, links = 0): string {
  try {
    return fs.realpathSync.native(path);
  } catch {
    if (path === dirname(path) || links > MAX_LINKS) return path;
  }
  const place = join(destinationOf(dirname(path), links), basename(path));
  try {
    const target = fs.readlinkSync(place);
    return destinationOf(
      target.startsWith("/") ? target : `${dirname(place)}/${target}`,
      links + 1,
    );
  } catch {
    return place;
  }
}

function withDescriptor(fd: number, work: (fd: number) => void): void {
  try {
    work(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** For steps that some file systems, or some users, cannot take. */
function ifPossible(step: () => void): void {
  try {
    step();
  } catch {
    // The file's contents do not depend on it.
  }
}

/** Follows links, keeps the mode and the owner, and returns once the data is on the disk. */
export function replaceFile(path: string, data: Uint8Array | string): void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old) fs.accessSync(path, fs.constants.W_OK);
  const target = destinationOf(path);
  const folder = dirname(target);
  const draft = join(folder, `.kmod-${crypto.randomUUID()}`);
  try {
    withDescriptor(fs.openSync(draft, "wx"), (fd) => {
      if (old) ifPossible(() => fs.fchownSync(fd, old.uid, old.gid));
      if (old) ifPossible(() => fs.fchmodSync(fd, old.mode));
      fs.writeFileSync(fd, data);
      fs.fsyncSync(fd);
    });
    fs.renameSync(draft, target);
  } finally {
    ifPossible(() => fs.unlinkSync(draft));
  }
  ifPossible(() => withDescriptor(fs.openSync(folder, "r"), fs.fsyncSync));
}
