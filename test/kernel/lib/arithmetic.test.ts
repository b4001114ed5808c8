import { table } from "../../support/table.ts";

table(
  "works on the bits of a word",
  `[BITS_PER_TYPE(u16), BITS_TO_BYTES(9), BITS_TO_LONGS(65), BIT_MASK(67), BIT_WORD(130)] ⇒ 16 2 2 8 2
  [GENMASK_ULL(63, 60), FIELD_MAX(0x0f00), __fls(0x90), fls64(1n << 40n), fls64(0), fls_long(0x100)] ⇒ 17293822569102704640 15 7 41 0 9
  [hweight8(0x1f3), hweight16(0x1ffff), hweight64(-1n), hweight_long(0x101)] ⇒ 6 16 64 2
  [rol32(0x80000001, 1), ror32(1, 1), rol32(5, 32), sign_extend32(0x80, 7), sign_extend32(0x17f, 7)] ⇒ 3 2147483648 5 -128 127
  [lower_32_bits(0x1fffffffen), upper_32_bits(0x1fffffffen), upper_32_bits(5)] ⇒ 4294967294 1 0
  [is_power_of_2(0), is_power_of_2(64), is_power_of_2(96), order_base_2(0), order_base_2(1), order_base_2(5), rounddown_pow_of_two(100)] ⇒ 0 1 0 0 0 3 64`,
);

table(
  "divides, rounds and compares as C does",
  `[DIV64_U64_ROUND_UP(10n, 3n), DIV_ROUND_CLOSEST_ULL(5n, 2), DIV_ROUND_DOWN_ULL(11n, 3), DIV_ROUND_UP_ULL(9n, 3)] ⇒ 4 3 3 3
  [div64_s64(-7n, 2n), div64_u64(-2n, 2n), div64_ul(9n, 2)] ⇒ -3 9223372036854775807 4
  const wide = variable(u64), rest = variable(s32), small = variable(u32), octet = variable(u8);
  [div64_u64_rem(17n, 5n, wide), wide.value, div_s64_rem(-17n, 5, rest), rest.value, div_u64_rem(17n, 5, small), small.value] ⇒ 3 2 -3 -2 3 2
  [mul_u64_u64_div_u64(1n << 63n, 6n, 4n), mult_frac(1001, 3, 4), lcm(4, 6), lcm(0, 6), rounddown(17, 5), abs_diff(3, 10)] ⇒ 13835058055282163712 750 12 0 15 7
  [check_mul_overflow(16, 16, octet), octet.value, check_sub_overflow(1, 2, octet), octet.value, check_sub_overflow(1, 2, rest)] ⇒ 1 0 1 255 0
  [min3(3, 1, 2), max3(3, 9, 2), max_t(u8, 257, 2), min_not_zero(0, 4), min_not_zero(5, 4), clamp_t(u8, -1, 0, 9), clamp_val(-1, 0, 9)] ⇒ 1 9 2 4 4 9 0
  [in_range(5, 5, 2), in_range(7, 5, 2), in_range(4, 5, 2), likely(7), unlikely(0)] ⇒ 1 0 0 1 0
  [CIRC_CNT(1, 6, 8), CIRC_SPACE(1, 6, 8), CIRC_CNT_TO_END(1, 6, 8), CIRC_SPACE_TO_END(6, 3, 8), CIRC_SPACE_TO_END(6, 0, 8)] ⇒ 3 4 2 2 1
  BUILD_BUG_ON_MSG(false, "no"); static_assert(true);
  WARN_ONCE(false, "no") ⇒ 0`,
);

table(
  "hashes and draws random numbers",
  `[hash_32(1, 8), hash_32(3, 16), hash_64(1n, 32), hash_long(2, 8), hash_min(1, 8), hash_ptr(null, 8)] ⇒ 97 9561 1640531526 195 97 0
  crc32_le(0xffffffff, "123456789", 9) ⇒ 873187033
  const words = variable(array(u32, 3), [7, 8, 9]);
  [jhash_1word(7, 1) === jhash2(words, 1, 1), jhash_3words(7, 8, 9, 1) === jhash2(words, 3, 1)] ⇒ 1 1
  const bits = (draw) => { let all = 0n; for (let i = 0; i < 64; i++) all |= BigInt(draw()); return all.toString(2).length; };
  [bits(get_random_u8), bits(get_random_u16), bits(get_random_u64), bits(get_random_long)] ⇒ 8 16 64 64
  [get_random_u32_above(0xfffffffe), get_random_u32_inclusive(7, 7)] ⇒ 4294967295 7`,
);

table(
  "changes and searches bitmaps",
  `const a = bitmap_zalloc(70, GFP_KERNEL), b = bitmap_alloc(70, GFP_KERNEL), c = DECLARE_BITMAP(70);
  const list = (map) => formatted("[%*pbl]", 70, map); bitmap_fill(b, 70);
  [bitmap_empty(a, 70), bitmap_full(b, 70), find_first_bit(a, 70), find_next_zero_bit(b, 70, 3)] ⇒ 1 1 70 70
  __assign_bit(1, a, true); assign_bit(65, a, 1); __change_bit(2, a); __change_bit(3, a); __clear_bit(3, a);
  [__test_and_set_bit(4, a), __test_and_clear_bit(4, a), __test_and_change_bit(69, a), test_bit_acquire(69, a), list(a)] ⇒ 0 1 0 1 [1-2,65,69]
  [find_first_bit(a, 70), find_next_bit(a, 70, 3), find_next_zero_bit(a, 70, 1), [...for_each_clear_bit(a, 5)]] ⇒ 1 65 3 0 3 4
  [bitmap_and(c, a, b, 70), bitmap_equal(c, a, 70), bitmap_subset(a, b, 70), bitmap_subset(b, a, 70), bitmap_andnot(c, a, b, 70)] ⇒ 1 1 1 0 0
  bitmap_xor(c, a, b, 70); bitmap_complement(b, a, 70);
  [list(c), bitmap_equal(b, c, 70)] ⇒ [0,3-64,66-68] 1
  bitmap_shift_left(b, a, 2, 70); bitmap_shift_right(c, a, 2, 70); bitmap_copy(a, c, 70);
  [list(b), list(a)] ⇒ [3-4,67] [0,63,67]
  bitmap_free(a); bitmap_free(b);`,
);

table(
  "aligns, measures and swaps bytes",
  `[ALIGN(13, 8), ALIGN_DOWN(13, 8), PAGE_ALIGN(1), PAGE_ALIGN_DOWN(8191), PFN_DOWN(8191), PFN_UP(4097), PFN_PHYS(3), PHYS_PFN(12289)] ⇒ 16 8 4096 4096 1 2 12288 3
  const s = struct({ tag: u8, n: u32, tail: array(u16) }), u = union({ a: u8, b: u64 });
  [offsetof(s, "n"), sizeof_field(s, "n"), sizeof(u), struct_size(s, "tail", 3), flex_array_size(s, "tail", 3)] ⇒ 4 4 8 14 6
  [array_size(3, 4), array3_size(2, 3, 4), size_mul(2 ** 40, 2 ** 40) === SIZE_MAX] ⇒ 12 24 1
  for (const swap of [be16_to_cpu, cpu_to_be16, htons, ntohs, swab16]) if (swap(0x12f4) !== 0xf412) return -EIO;
  for (const swap of [be32_to_cpu, cpu_to_be32, htonl, ntohl, swab32]) if (swap(0x123456f8) !== 0xf8563412) return -EIO;
  [be64_to_cpu(0xffn), cpu_to_be64(1n << 56n), cpu_to_le64(5n), le64_to_cpu(-1n)] ⇒ 18374686479671623680 1 5 18446744073709551615
  [cpu_to_le16(0x10005), le16_to_cpu(5), cpu_to_le32(-1), le32_to_cpu(5)] ⇒ 5 5 4294967295 5
  const b = variable(array(u8, 9), [1, 2, 3, 4, 5, 6, 7, 8, 9]), hex = (...values) => values.map((value) => value.toString(16));
  hex(be16_to_cpup(b), be32_to_cpup(b), be64_to_cpup(b), le16_to_cpup(b), le32_to_cpup(b), le64_to_cpup(b)) ⇒ 102 1020304 102030405060708 201 4030201 807060504030201
  hex(get_unaligned(cast(u16, b.add(1))), get_unaligned_be16(b.add(1)), get_unaligned_le32(b.add(1)), get_unaligned_be64(b.add(1))) ⇒ 302 203 5040302 203040506070809
  put_unaligned_le64(0xaan, b.add(1)); put_unaligned_be16(0x1122, b.add(3)); put_unaligned_le32(0x33445566, b.add(5));
  formatted("%9phN", b) ⇒ 01aa00112266554433
  put_unaligned_be32(0x11223344, b.add(1)); put_unaligned_le16(0x5566, b.add(5)); put_unaligned(0x7788, cast(u16, b.add(7)));
  formatted("%9phN", b) ⇒ 011122334466558877
  [PTR_ALIGN_DOWN(b.add(7), 4).value, IS_ERR_OR_NULL(null), IS_ERR_OR_NULL(b), ERR_CAST(ERR_PTR(-EIO))] ⇒ 68 1 0 ERR -5`,
);

table(
  "converts between units of time",
  `[jiffies64_to_msecs(3n), jiffies_to_clock_t(251), jiffies_to_nsecs(2), jiffies_to_usecs(2)] ⇒ 12 100 8000000 8000
  [nsecs_to_jiffies(7999999n), usecs_to_jiffies(4001), secs_to_jiffies(2)] ⇒ 1 2 500
  const t = ktime_set(2, 5);
  [ktime_add(t, 1n), ktime_add_ms(t, 1), ktime_add_us(t, 1), ktime_add_ns(t, 2)] ⇒ 2000000006 2001000005 2000001005 2000000007
  [ktime_sub(1n, t), ktime_sub_ms(t, 1), ktime_sub_us(t, 1), ktime_sub_ns(t, 6)] ⇒ -2000000004 1999000005 1999999005 1999999999
  [ktime_after(t, t), ktime_before(1n, t), ktime_compare(1n, t), ktime_compare(t, t), ktime_set(2n ** 62n, 0)] ⇒ 0 1 -1 0 9223372036854775807
  [ktime_to_ms(t), ktime_to_us(-1999n), ktime_to_ns(t), ktime_ms_delta(0n, t), ktime_us_delta(t, 0n)] ⇒ 2000 -1 2000000005 -2000 2000000
  const parts = (ts) => [ts.tv_sec, ts.tv_nsec], a = ktime_to_timespec64(t), b = ns_to_timespec64(-1n);
  [parts(a), parts(b), parts(timespec64_add(a, b)), parts(timespec64_sub(b, a))] ⇒ 2 5 -1 999999999 2 4 -3 999999994
  [timespec64_to_ktime(a), timespec64_to_ns(b), mktime64(2000, 3, 1, 1, 2, 3), mktime64(1969, 12, 31, 23, 59, 59)] ⇒ 2000000005 -1 951872523 -1
  [time_after(2, 2), time_after_eq(2, 2), time_before_eq(3, 2), time_in_range(3, 1, 3), time_in_range(4, 1, 3)] ⇒ 0 1 0 1 0
  [time_after64(3n, 2n), time_after_eq64(1n, 2n), time_before64(1n, 2n), time_before_eq64(2n, 2n), time_after64(1n, 2n ** 64n - 1n)] ⇒ 1 0 1 1 1
  const now = jiffies;
  [time_is_after_jiffies(now), time_is_after_eq_jiffies(now), time_is_before_jiffies(now - 1), time_is_before_eq_jiffies(now + 1), get_jiffies_64() - BigInt(now)] ⇒ 0 1 1 0 0
  const second = now - (now % HZ) + 4 * HZ, skew = 3 * get_cpu();
  [round_jiffies(second + 10), round_jiffies(second + 100), round_jiffies_up(second + 10), round_jiffies_relative(second + 10 - now) + now].map((j) => j + skew - second) ⇒ 0 250 250 0
  put_cpu();`,
);

table(
  "reads one time from every clock",
  `const clocks = [ktime_get_boottime, ktime_get_boottime_ns, ktime_get_mono_fast_ns, ktime_get_ns, ktime_get_raw, ktime_get_raw_ns, ktime_get_real, ktime_get_real_ns, local_clock, sched_clock];
  const before = clocks.map((read) => read()), cycles = get_cycles(), wall = ktime_get_real_seconds(); fsleep(10000); ndelay(500);
  clocks.map((read, i) => (read() - before[i]) / 10000000n) ⇒ 1 1 1 1 1 1 1 1 1 1
  usleep_idle_range(3000000, 3000000);
  [ktime_get_seconds(), ktime_get_boottime_seconds(), ktime_get_real_seconds() - wall, ktime_get_coarse() % 4000000n, get_cycles() > cycles] ⇒ 3 3 3 0 1
  const ts = variable(timespec64), seconds = (read) => { read(ts); return ts.tv_sec; };
  [seconds(ktime_get_ts64), seconds(ktime_get_boottime_ts64), seconds(ktime_get_coarse_real_ts64) - wall] ⇒ 3 3 3`,
);
