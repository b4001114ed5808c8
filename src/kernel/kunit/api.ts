export * from "./assert.ts";
export { KUNIT_FAIL, KUNIT_FAIL_AND_ABORT, KUNIT_SUCCEED } from "./assertion.ts";
export * from "./expect.ts";
export {
  type kunit_action_t,
  kunit_add_action,
  kunit_add_action_or_reset,
  kunit_kcalloc,
  kunit_kfree,
  kunit_kfree_const,
  kunit_kmalloc,
  kunit_kmalloc_array,
  kunit_kstrdup_const,
  kunit_kzalloc,
  kunit_release_action,
  kunit_remove_action,
} from "./resources.ts";
export * from "./static-stub.ts";
export {
  KUNIT_ARRAY_PARAM,
  KUNIT_ARRAY_PARAM_DESC,
  KUNIT_CASE,
  KUNIT_CASE_ATTR,
  KUNIT_CASE_PARAM,
  KUNIT_CASE_PARAM_ATTR,
  KUNIT_CASE_SLOW,
  KUNIT_PARAM_DESC_SIZE,
  KUNIT_SPEED_NORMAL,
  KUNIT_SPEED_SLOW,
  KUNIT_SPEED_VERY_SLOW,
  type kunit_attributes,
  type kunit_case,
  type kunit_suite,
  kunit_test_suite,
  kunit_test_suites,
} from "./suite.ts";
export {
  KUNIT_FAILURE,
  KUNIT_SKIPPED,
  KUNIT_SUCCESS,
  type kunit,
  kunit_err,
  kunit_fail_current_test,
  kunit_get_current_test,
  kunit_info,
  kunit_mark_skipped,
  kunit_skip,
  kunit_warn,
} from "./test.ts";

// KUnit: unit tests that run inside the kernel.
