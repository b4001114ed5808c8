export * from "./bitmap.ts";
export * from "./bitmap-parse.ts";
export * from "./cpumask.ts";
