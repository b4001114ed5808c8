// "kmod/legacy": what old tutorials use and Linux 6.12 no longer has.

export * from "./kernel/drivers/gpio/legacy-api.ts";
export * from "./kernel/fs/proc/legacy-api.ts";
export * from "./kernel/probes/legacy-api.ts";
