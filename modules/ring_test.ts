// A ring buffer of bytes, and the KUnit suite that tests it: a fixture that each case gets afresh,
// expectations, an assertion, and a case with parameters. The suite runs as the module loads.
//
//   kmod test modules/ring_test.ts
//   kmod modprobe ring_test; kmod dmesg
import {
  array,
  cast,
  EAGAIN,
  ENOMEM,
  ENOSPC,
  GFP_KERNEL,
  KUNIT_ARRAY_PARAM_DESC,
  KUNIT_ASSERT_EQ_MSG,
  KUNIT_CASE,
  KUNIT_CASE_PARAM,
  KUNIT_EXPECT_EQ,
  KUNIT_EXPECT_MEMEQ,
  type kunit,
  kunit_kzalloc,
  kunit_test_suite,
  type Ptr,
  sizeof,
  struct,
  U32_MAX,
  u8,
  u32,
} from "kmod";

const SIZE = 4;

// The indexes run freely, so that head - tail is the count even when the ring is full.
const ring = struct({ head: u32, tail: u32, bytes: array(u8, SIZE) });
type Ring = Ptr<typeof ring>;

function ring_count(r: Ring): number {
  return cast(u32, r.head - r.tail);
}

function ring_put(r: Ring, byte: number): number {
  if (ring_count(r) === SIZE) return -ENOSPC;
  r.bytes[r.head % SIZE] = byte;
  r.head++;
  return 0;
}

function ring_get(r: Ring): number {
  if (ring_count(r) === 0) return -EAGAIN;
  return r.bytes[r.tail++ % SIZE];
}

// Runs before each case. KUnit frees the memory afterwards, however the case ends.
function ring_test_init(test: kunit): number {
  test.priv = cast(ring, kunit_kzalloc(test, sizeof(ring), GFP_KERNEL));
  return test.priv ? 0 : -ENOMEM;
}

function starts_empty(test: kunit): void {
  KUNIT_EXPECT_EQ(test, ring_get(test.priv), -EAGAIN);
}

function refuses_a_byte_when_full(test: kunit): void {
  const r: Ring = test.priv;
  // A failed assertion ends the case. A failed expectation lets it go on.
  for (let i = 0; i < SIZE; i++) KUNIT_ASSERT_EQ_MSG(test, ring_put(r, 0x61 + i), 0, "byte %d", i);
  KUNIT_EXPECT_EQ(test, ring_put(r, 0), -ENOSPC);
  KUNIT_EXPECT_MEMEQ(test, r.bytes, "abcd", SIZE);
}

const starts = [
  { name: "from the start", index: 0 },
  { name: "across the end of the array", index: SIZE - 1 },
  { name: "across the end of a u32", index: U32_MAX },
];

function keeps_the_order(test: kunit): void {
  const r: Ring = test.priv;
  r.head = test.param_value.index;
  r.tail = r.head;
  ring_put(r, 1);
  ring_put(r, 2);
  KUNIT_EXPECT_EQ(test, ring_count(r), 2);
  KUNIT_EXPECT_EQ(test, ring_get(r), 1);
  KUNIT_EXPECT_EQ(test, ring_get(r), 2);
}

export default kunit_test_suite({
  name: "ring",
  init: ring_test_init,
  test_cases: [
    KUNIT_CASE(starts_empty),
    KUNIT_CASE(refuses_a_byte_when_full),
    KUNIT_CASE_PARAM(keeps_the_order, KUNIT_ARRAY_PARAM_DESC(starts, "name")),
  ],
});
