// KUNIT_ASSERT_: a failure fails the case and ends it, so the type checker may rely on them.
import type { ErrPtr } from "../data/error-pointer.ts";
import {
  defineCheck,
  type Message,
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
import type { kunit } from "./test.ts";

type Holds = (test: kunit, condition: unknown, ...message: Message) => asserts condition;
type NotNull = <Value>(
  test: kunit,
  pointer: Value,
  ...message: Message
) => asserts pointer is NonNullable<Value>;
type Valid = <Value>(
  test: kunit,
  pointer: Value,
  ...message: Message
) => asserts pointer is Exclude<Value, ErrPtr | null | undefined>;

function assert<Signature>(comparison: Comparison): Signature {
  return defineCheck("ASSERTION", comparison);
}

/** Fails and ends the case unless the condition holds. */
export const KUNIT_ASSERT_TRUE: Holds = assert(truth(true));
/** As `KUNIT_ASSERT_TRUE`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_TRUE_MSG: Holds = KUNIT_ASSERT_TRUE;

/** Fails and ends the case unless the condition does not hold. */
export const KUNIT_ASSERT_FALSE: OfValue = assert(truth(false));
/** As `KUNIT_ASSERT_FALSE`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_FALSE_MSG: OfValue = KUNIT_ASSERT_FALSE;

/** Fails and ends the case unless `left == right`, as integers. */
export const KUNIT_ASSERT_EQ: OfIntegers = assert(integers("=="));
/** As `KUNIT_ASSERT_EQ`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_EQ_MSG: OfIntegers = KUNIT_ASSERT_EQ;

/** Fails and ends the case unless `left != right`, as integers. */
export const KUNIT_ASSERT_NE: OfIntegers = assert(integers("!="));
/** As `KUNIT_ASSERT_NE`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_NE_MSG: OfIntegers = KUNIT_ASSERT_NE;

/** Fails and ends the case unless `left < right`, as integers. */
export const KUNIT_ASSERT_LT: OfIntegers = assert(integers("<"));
/** As `KUNIT_ASSERT_LT`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_LT_MSG: OfIntegers = KUNIT_ASSERT_LT;

/** Fails and ends the case unless `left <= right`, as integers. */
export const KUNIT_ASSERT_LE: OfIntegers = assert(integers("<="));
/** As `KUNIT_ASSERT_LE`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_LE_MSG: OfIntegers = KUNIT_ASSERT_LE;

/** Fails and ends the case unless `left > right`, as integers. */
export const KUNIT_ASSERT_GT: OfIntegers = assert(integers(">"));
/** As `KUNIT_ASSERT_GT`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_GT_MSG: OfIntegers = KUNIT_ASSERT_GT;

/** Fails and ends the case unless `left >= right`, as integers. */
export const KUNIT_ASSERT_GE: OfIntegers = assert(integers(">="));
/** As `KUNIT_ASSERT_GE`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_GE_MSG: OfIntegers = KUNIT_ASSERT_GE;

/** Fails and ends the case unless both point to the same place. */
export const KUNIT_ASSERT_PTR_EQ: OfPointers = assert(pointers("=="));
/** As `KUNIT_ASSERT_PTR_EQ`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_PTR_EQ_MSG: OfPointers = KUNIT_ASSERT_PTR_EQ;

/** Fails and ends the case unless they point to different places. */
export const KUNIT_ASSERT_PTR_NE: OfPointers = assert(pointers("!="));
/** As `KUNIT_ASSERT_PTR_NE`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_PTR_NE_MSG: OfPointers = KUNIT_ASSERT_PTR_NE;

/** Fails and ends the case unless the strings are equal. */
export const KUNIT_ASSERT_STREQ: OfStrings = assert(strings("=="));
/** As `KUNIT_ASSERT_STREQ`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_STREQ_MSG: OfStrings = KUNIT_ASSERT_STREQ;

/** Fails and ends the case unless the strings differ. */
export const KUNIT_ASSERT_STRNEQ: OfStrings = assert(strings("!="));
/** As `KUNIT_ASSERT_STRNEQ`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_STRNEQ_MSG: OfStrings = KUNIT_ASSERT_STRNEQ;

/** Fails and ends the case unless the first `size` bytes are equal. */
export const KUNIT_ASSERT_MEMEQ: OfMemory = assert(memory("=="));
/** As `KUNIT_ASSERT_MEMEQ`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_MEMEQ_MSG: OfMemory = KUNIT_ASSERT_MEMEQ;

/** Fails and ends the case unless the first `size` bytes differ. */
export const KUNIT_ASSERT_MEMNEQ: OfMemory = assert(memory("!="));
/** As `KUNIT_ASSERT_MEMNEQ`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_MEMNEQ_MSG: OfMemory = KUNIT_ASSERT_MEMNEQ;

/** Fails and ends the case unless the pointer is null. */
export const KUNIT_ASSERT_NULL: OfValue = assert(againstNull("=="));
/** As `KUNIT_ASSERT_NULL`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_NULL_MSG: OfValue = KUNIT_ASSERT_NULL;

/** Fails and ends the case unless the pointer is not null. */
export const KUNIT_ASSERT_NOT_NULL: NotNull = assert(againstNull("!="));
/** As `KUNIT_ASSERT_NOT_NULL`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_NOT_NULL_MSG: NotNull = KUNIT_ASSERT_NOT_NULL;

/** Fails and ends the case unless the pointer is neither null nor an error. */
export const KUNIT_ASSERT_NOT_ERR_OR_NULL: Valid = assert(notErrorOrNull);
/** As `KUNIT_ASSERT_NOT_ERR_OR_NULL`, with a format and its arguments for the failure. */
export const KUNIT_ASSERT_NOT_ERR_OR_NULL_MSG: Valid = KUNIT_ASSERT_NOT_ERR_OR_NULL;
