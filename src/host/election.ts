// Of the hosts that start in one folder, exactly one serves it.
//
// Each listens on a socket of its own, and tries to link that as the next lock.N. The highest lock
// is held for as long as connecting to it works, so a host that is killed lets go by itself, and
// nobody ever has to remove a lock that might be live. Paths are relative, to be short.
import { linkSync, readdirSync, renameSync, rmSync } from "node:fs";
import { connect, type Server } from "node:net";
import { SOCKET, STARTING } from "./home.ts";

function locks(): number[] {
  return readdirSync(".").flatMap((name) => (/^lock\.\d+$/.test(name) ? [+name.slice(5)] : []));
}

function isLive(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(path, () => {
      socket.destroy();
      resolve(true);
    });
    // EAGAIN comes from a listener whose queue is full.
    socket.on("error", (error: NodeJS.ErrnoException) => resolve(error.code === "EAGAIN"));
  });
}

async function takeLock(own: string): Promise<boolean> {
  for (;;) {
    const highest = Math.max(0, ...locks());
    if (highest > 0 && (await isLive(`lock.${highest}`))) return false;
    try {
      linkSync(own, `lock.${highest + 1}`);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") continue;
      throw error;
    }
    const others = locks().filter((number) => number !== highest + 1);
    if (others.some((number) => number > highest)) continue;
    for (const number of others) rmSync(`lock.${number}`, { force: true });
    return true;
  }
}

/** Makes `server` the one behind the working directory's socket, unless another host is. */
export async function standForElection(server: Server): Promise<boolean> {
  const own = `${SOCKET}.${process.pid}`;
  rmSync(own, { force: true });
  await new Promise<void>((resolve, reject) => server.once("error", reject).listen(own, resolve));
  const won = await takeLock(own);
  if (won) renameSync(own, SOCKET);
  else server.close();
  rmSync(STARTING, { force: true });
  return won;
}
