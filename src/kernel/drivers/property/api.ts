export * from "./entry.ts";
export { software_node } from "./software-node.ts";
