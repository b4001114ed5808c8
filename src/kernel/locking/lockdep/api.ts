export * from "./class-key.ts";
