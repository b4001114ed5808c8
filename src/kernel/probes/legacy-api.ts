export * from "./jprobe.ts";
