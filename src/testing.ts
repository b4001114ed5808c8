// "kmod/testing": a kernel inside a test. docs/testing.md is its manual.
export type { Finding } from "./kernel/core/finding.ts";
export type { Call, Data, Descriptor, ModuleSource, Syscalls } from "./testing/calls.ts";
export { FindingError, SyscallError } from "./testing/errors.ts";
export type { BootOptions, RegisterBlock, TestKernel } from "./testing/kernel.ts";
export { boot, type Scenario, scenario } from "./testing/scenario.ts";
export type { TestTask } from "./testing/task.ts";
export { userStruct } from "./testing/user-struct.ts";
