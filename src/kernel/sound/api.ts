export * from "./soundcard.ts";
export * from "./units.ts";
