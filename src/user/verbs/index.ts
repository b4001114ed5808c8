// Every verb. A new one is a file in this folder and a line here.
export { gpio, irq } from "./board.ts";
export { close, open, poll, seek } from "./descriptor.ts";
export { evtest } from "./evtest.ts";
export { exec } from "./exec.ts";
export { insmod, modprobe } from "./insmod.ts";
export { ioctl } from "./ioctl.ts";
export { metrics } from "./metrics.ts";
export { mmap } from "./mmap.ts";
export { ls, mknod, rm } from "./names.ts";
export { cat, read } from "./read.ts";
export { modprobeRemove, rmmod } from "./rmmod.ts";
export { sleep } from "./sleep.ts";
export { write } from "./write.ts";
