import { describe, expect, it } from "vitest";
import { failedChecks, runC } from "../../../support/c.ts";

describe("numbers in C", () => {
  it("gives constants where Linux does", () => {
    const constants = `
      static_assert(ilog2(4096) == 12 && order_base_2(5) == 3 && bits_per(8) == 4);
      static_assert(roundup_pow_of_two(5) == 8 && rounddown_pow_of_two(5) == 4);
      static_assert(BITS_TO_LONGS(65) == 2 && BITS_TO_BYTES(9) == 2 && hweight8(0x1ff) == 8);
      static_assert(ffs(8) == 4 && __ffs(8) == 3 && ffz(7) == 3);
      static_assert(cpu_to_be16(0x1234) == 0x3412 && htonl(1) == 1 << 24 && le32_to_cpu(5) == 5);
      static_assert(FIELD_PREP(0xf0, 3) == 0x30 && FIELD_MAX(0xf0) == 15 && !FIELD_FIT(0xf0, 16));
      static_assert(type_max(s8) == 127 && type_min(s64) == S64_MIN && overflows_type(256, u8));
      struct packet { int length; u16 data[]; };
      static_assert(struct_size_t(struct packet, data, 3) == 10);`;
    const statements = `
      volatile unsigned long five = 5;
      CHECK(ilog2(five << 40) == 42 && ilog2((u32)five) == 2 && roundup_pow_of_two(five) == 8);
      CHECK(FIELD_GET(GENMASK_ULL(47, 40), five << 40) == 5);
      CHECK(struct_size_t(struct packet, data, -five) == SIZE_MAX);
      DEFINE_FLEX(struct packet, packet, data, length, 4);
      CHECK(packet->length == 4 && packet->data[3] == 0 && __struct_size(packet) == 12);`;
    expect(failedChecks(["bitfield"], constants, statements)).toEqual([]);
  });

  it.each([
    ["GENMASK(0, 7)", "the high bit of a mask comes first"],
    ["FIELD_PREP(0xf0, 16)", "value too large for the field"],
    ["sizeof(STRUCT_KFIFO(int, 3))", "a power of two"],
  ])("refuses %s", (expression, message) => {
    const includes = ["bitfield", "kfifo"];
    expect(() => runC(`long value = ${expression};`, { includes })).toThrow(message);
  });

  it("divides, rotates, and notices overflow", () => {
    const statements = `
      u64 n = 10000000007ULL;
      unsigned long top, bottom;
      u8 small;
      CHECK(do_div(n, 10) == 7 && n == 1000000000);
      CHECK(DIV64_U64_ROUND_UP(n + 1, 10) == 100000001 && DIV_S64_ROUND_CLOSEST(-15, 10) == -2);
      CHECK(check_add_overflow(200, 100, &small) && small == 44);
      CHECK(!check_shl_overflow(1, 7, &small) && check_shl_overflow(2, 7, &small));
      CHECK(wrapping_mul(u8, 16, 17) == 16 && size_sub(1, 2) == SIZE_MAX);
      CHECK(rol8(0x81, 1) == 3 && ror64(1, 1) == BIT(63) && ror16(5, 0) == 5);
      CHECK(sign_extend64(0x80, 7) == -128 && get_count_order(5) == 3 && fns(0xf0, 1) == 5);
      CHECK(CIRC_CNT(1, 6, 8) == 3 && CIRC_SPACE(1, 6, 8) == 4 && CIRC_CNT_TO_END(1, 6, 8) == 2);
      rational_best_approximation(31415, 10000, 255, 31, &top, &bottom);
      CHECK(top == 22 && bottom == 7);`;
    expect(failedChecks(["math64", "circ_buf", "rational"], "", statements)).toEqual([]);
  });

  it("reads and writes either byte order at any address", () => {
    const statements = `
      u8 bytes[9] = {};
      __be16 word = cpu_to_be16(0x00ff);
      put_unaligned(0x04030201, (u32 *)(bytes + 1));
      CHECK(get_unaligned_be24(bytes + 1) == 0x010203 && get_unaligned((u16 *)(bytes + 3)) == 0x403);
      put_unaligned_be64(0x8070605040302010, bytes + 1);
      CHECK(get_unaligned_le64(bytes + 1) == 0x1020304050607080);
      be16_add_cpu(&word, 1);
      be16p_replace_bits(&word, 5, 0xf0);
      CHECK(be16_to_cpup(&word) == 0x150 && be16_get_bits(word, 0xff0) == 0x15);
      CHECK(~crc32(~0, "123456789", 9) == 0xcbf43926);`;
    expect(failedChecks(["unaligned", "bitfield", "crc32"], "", statements)).toEqual([]);
  });

  it("walks bitmaps and sets of CPUs", () => {
    const statements = `
      DECLARE_BITMAP(map, 70) = {};
      unsigned long bit, end, seen = 0;
      int cpu, cpus = 0;
      __set_bit(3, map);
      assign_bit(69, map, true);
      CHECK(!__test_and_set_bit(4, map) && test_bit(69, map));
      for_each_set_bit(bit, map, 70) seen = seen * 100 + bit;
      for_each_set_bit_wrap(bit, map, 70, 4) seen = seen * 100 + bit;
      for_each_set_bitrange(bit, end, map, 70) seen = seen * 10 + end - bit;
      CHECK(seen == 3046904690321);
      for_each_cpu_andnot(cpu, cpu_online_mask, cpumask_of(0)) cpus++;
      CHECK(cpus == nr_cpu_ids - 1 && cpumask_last(cpu_online_mask) == cpus);`;
    expect(failedChecks(["cpumask"], "", statements)).toEqual([]);
  });

  it("gives an operator's result no qualifiers", () => {
    const statements = "const int one = 1; typeof(one + 0) copy = one; CHECK(++copy == 2);";
    expect(failedChecks([], "", statements)).toEqual([]);
  });
});

describe("text in C", () => {
  it("searches and cuts text that is in a buffer", () => {
    const statements = `
      static const char *const modes[] = { "off", "on" };
      char line[] = "on\\n, 0x1fk", *rest = line, *end, tag[4];
      CHECK(sysfs_match_string(modes, strsep(&rest, ",")) == 1 && match_string(modes, 2, line) < 0);
      CHECK(simple_strtoul(skip_spaces(rest), &end, 0) == 31 && *end == 'k');
      CHECK(memparse(rest + 1, NULL) == 31 * 1024 && isalpha(*end) && !isdigit(*end));
      strtomem_pad(tag, "ab", '.');
      memtostr(line, tag);
      string_upper(line, line);
      CHECK(!strcmp(line, "AB..") && *strnchrnul(line, 2, 'x') == '.');
      CHECK(!strcmp(utsname()->sysname, "Linux"));
      CHECK(hashlen_string(NULL, line) == hashlen_create(full_name_hash(NULL, "AB..", 4), 4));
      CHECK(full_name_hash(NULL, "a long name", 11) != full_name_hash(NULL, "A long name", 11));`;
    expect(failedChecks(["string_helpers", "utsname", "stringhash"], "", statements)).toEqual([]);
  });

  it("reads options", () => {
    const statements = `
      char line[] = "name=\\"a b\\"  quiet", *rest = "-7,x", *name, *value;
      int one, list[5];
      CHECK(get_option(&rest, &one) == 2 && one == -7 && get_option(&rest, NULL) == 0);
      CHECK(!*get_options("1,4-6", 5, list) && !memcmp(list, (int[]){ 4, 1, 4, 5, 6 }, sizeof(list)));
      CHECK(get_options("1-100", 0, list) && list[0] == 100);
      CHECK(parse_option_str("ro,sync", "sync") && !parse_option_str("ro,sync", "syn"));
      rest = next_arg(line, &name, &value);
      CHECK(!strcmp(name, "name") && !strcmp(value, "a b"));
      CHECK(!*next_arg(rest, &name, &value) && !strcmp(name, "quiet") && !value);`;
    expect(failedChecks([], "", statements)).toEqual([]);
  });

  it("escapes text, and spells sizes and UUIDs", () => {
    const statements = `
      char text[16] = {};
      uuid_t uuid, known = UUID_INIT(0x00112233, 0x4455, 0x6677, 8, 9, 10, 11, 12, 13, 14, 15);
      guid_t guid;
      const char *spelt = "00112233-4455-6677-0809-0a0b0c0d0e0f";
      CHECK(string_escape_mem("a\\n\\0", 3, text, 16, ESCAPE_ANY, "\\n") == 5);
      CHECK(!strcmp(text, "a\\\\n\\\\0"));
      CHECK(string_unescape("\\\\x41\\\\101\\\\n\\\\q", text, 0, UNESCAPE_ANY) == 5);
      CHECK(!strcmp(text, "AA\\n\\\\q"));
      CHECK(string_get_size(3, 512, STRING_UNITS_2, text, 16) == 8 && !strcmp(text, "1.50 KiB"));
      CHECK(!uuid_parse(spelt, &uuid) && uuid_equal(&uuid, &known) && !uuid_is_valid(spelt + 1));
      CHECK(!guid_parse(spelt, &guid) && guid.b[0] == 0x33 && guid.b[8] == 8);
      uuid_gen(&uuid);
      CHECK(uuid.b[6] >> 4 == 4 && uuid.b[8] >> 6 == 2);`;
    expect(failedChecks(["string_helpers", "uuid"], "", statements)).toEqual([]);
  });
});
