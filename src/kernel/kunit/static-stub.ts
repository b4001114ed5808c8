// Replacing a function for the length of one case. The function has to allow it, as its first act.
import { requireFunction } from "../objects/arguments.ts";
import { KUNIT_FAIL_AND_ABORT } from "./assertion.ts";
import { type kunit, requireTest } from "./test.ts";

type Stubbed = (...args: never[]) => unknown;

/** Has `real` hand its calls to `replacement` until the case ends. Null undoes that. */
export function kunit_activate_static_stub<Real extends Stubbed>(
  test: kunit,
  real: Real,
  replacement: Real | null,
): void {
  const { stubs } = requireTest(test);
  requireFunction(real, "the real function");
  if (replacement) stubs.set(real, requireFunction(replacement, "the replacement"));
  else kunit_deactivate_static_stub(test, real);
}

/** Undoes `kunit_activate_static_stub`. If there is no such stub, the case fails and ends. */
export function kunit_deactivate_static_stub(test: kunit, real: Stubbed): void {
  if (!requireTest(test).stubs.delete(real)) {
    KUNIT_FAIL_AND_ABORT(test, "the function has no static stub to deactivate");
  }
}

/** What stands in for `real` in this test, or null. C's `KUNIT_STATIC_STUB_REDIRECT` calls that. */
export function kunit_static_stub<Real extends Stubbed>(
  test: kunit | null,
  real: Real,
): Real | null {
  return test && ((requireTest(test).stubs.get(real) as Real | undefined) ?? null);
}
