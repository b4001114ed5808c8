export { defineModule, type ModuleDefinition } from "./definition.ts";
