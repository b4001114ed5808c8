// KUNIT_EXPECT_: a failure fails the case, which goes on.
import {
  defineCheck,
  type OfIntegers,
  type OfMemory,
  type OfPointers,
  type OfStrings,
  type OfValue,
} from "./assertion.ts";
import {
  againstNull,
  type Comparison,
  integers,
  memory,
  notErrorOrNull,
  pointers,
  strings,
  truth,
} from "./comparisons.ts";

function expect<Signature>(comparison: Comparison): Signature {
  return defineCheck("EXPECTATION", comparison);
}

/** Fails the case unless the condition holds. */
export const KUNIT_EXPECT_TRUE: OfValue = expect(truth(true));
/** As `KUNIT_EXPECT_TRUE`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_TRUE_MSG: OfValue = KUNIT_EXPECT_TRUE;

/** Fails the case unless the condition does not hold. */
export const KUNIT_EXPECT_FALSE: OfValue = expect(truth(false));
/** As `KUNIT_EXPECT_FALSE`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_FALSE_MSG: OfValue = KUNIT_EXPECT_FALSE;

/** Fails the case unless `left == right`, as integers. */
export const KUNIT_EXPECT_EQ: OfIntegers = expect(integers("=="));
/** As `KUNIT_EXPECT_EQ`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_EQ_MSG: OfIntegers = KUNIT_EXPECT_EQ;

/** Fails the case unless `left != right`, as integers. */
export const KUNIT_EXPECT_NE: OfIntegers = expect(integers("!="));
/** As `KUNIT_EXPECT_NE`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_NE_MSG: OfIntegers = KUNIT_EXPECT_NE;

/** Fails the case unless `left < right`, as integers. */
export const KUNIT_EXPECT_LT: OfIntegers = expect(integers("<"));
/** As `KUNIT_EXPECT_LT`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_LT_MSG: OfIntegers = KUNIT_EXPECT_LT;

/** Fails the case unless `left <= right`, as integers. */
export const KUNIT_EXPECT_LE: OfIntegers = expect(integers("<="));
/** As `KUNIT_EXPECT_LE`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_LE_MSG: OfIntegers = KUNIT_EXPECT_LE;

/** Fails the case unless `left > right`, as integers. */
export const KUNIT_EXPECT_GT: OfIntegers = expect(integers(">"));
/** As `KUNIT_EXPECT_GT`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_GT_MSG: OfIntegers = KUNIT_EXPECT_GT;

/** Fails the case unless `left >= right`, as integers. */
export const KUNIT_EXPECT_GE: OfIntegers = expect(integers(">="));
/** As `KUNIT_EXPECT_GE`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_GE_MSG: OfIntegers = KUNIT_EXPECT_GE;

/** Fails the case unless both point to the same place. */
export const KUNIT_EXPECT_PTR_EQ: OfPointers = expect(pointers("=="));
/** As `KUNIT_EXPECT_PTR_EQ`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_PTR_EQ_MSG: OfPointers = KUNIT_EXPECT_PTR_EQ;

/** Fails the case unless they point to different places. */
export const KUNIT_EXPECT_PTR_NE: OfPointers = expect(pointers("!="));
/** As `KUNIT_EXPECT_PTR_NE`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_PTR_NE_MSG: OfPointers = KUNIT_EXPECT_PTR_NE;

/** Fails the case unless the strings are equal. */
export const KUNIT_EXPECT_STREQ: OfStrings = expect(strings("=="));
/** As `KUNIT_EXPECT_STREQ`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_STREQ_MSG: OfStrings = KUNIT_EXPECT_STREQ;

/** Fails the case unless the strings differ. */
export const KUNIT_EXPECT_STRNEQ: OfStrings = expect(strings("!="));
/** As `KUNIT_EXPECT_STRNEQ`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_STRNEQ_MSG: OfStrings = KUNIT_EXPECT_STRNEQ;

/** Fails the case unless the first `size` bytes are equal. */
export const KUNIT_EXPECT_MEMEQ: OfMemory = expect(memory("=="));
/** As `KUNIT_EXPECT_MEMEQ`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_MEMEQ_MSG: OfMemory = KUNIT_EXPECT_MEMEQ;

/** Fails the case unless the first `size` bytes differ. */
export const KUNIT_EXPECT_MEMNEQ: OfMemory = expect(memory("!="));
/** As `KUNIT_EXPECT_MEMNEQ`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_MEMNEQ_MSG: OfMemory = KUNIT_EXPECT_MEMNEQ;

/** Fails the case unless the pointer is null. */
export const KUNIT_EXPECT_NULL: OfValue = expect(againstNull("=="));
/** As `KUNIT_EXPECT_NULL`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_NULL_MSG: OfValue = KUNIT_EXPECT_NULL;

/** Fails the case unless the pointer is not null. */
export const KUNIT_EXPECT_NOT_NULL: OfValue = expect(againstNull("!="));
/** As `KUNIT_EXPECT_NOT_NULL`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_NOT_NULL_MSG: OfValue = KUNIT_EXPECT_NOT_NULL;

/** Fails the case unless the pointer is neither null nor an error. */
export const KUNIT_EXPECT_NOT_ERR_OR_NULL: OfValue = expect(notErrorOrNull);
/** As `KUNIT_EXPECT_NOT_ERR_OR_NULL`, with a format and its arguments for the failure. */
export const KUNIT_EXPECT_NOT_ERR_OR_NULL_MSG: OfValue = KUNIT_EXPECT_NOT_ERR_OR_NULL;
