export * from "./branch-hints.ts";
export * from "./guard.ts";
export * from "./klist.ts";
export * from "./notifier-chain.ts";
export * from "./version.ts";
