// Hints for C's compiler, which change nothing here.

/** The condition, as a boolean. In C it tells the compiler that it mostly holds. */
export function likely(condition: unknown): boolean {
  return Boolean(condition);
}

/** The condition, as a boolean. In C it tells the compiler that it seldom holds. */
export const unlikely = likely;
