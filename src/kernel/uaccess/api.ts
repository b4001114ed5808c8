export * from "./uaccess.ts";
export { compat_ptr, u64_to_user_ptr } from "./user-memory.ts";
export * from "./user-strings.ts";
