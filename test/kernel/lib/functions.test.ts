import { describe, expect, it } from "vitest";
import { expectValues, logOf, runInit } from "../../support/script.ts";

describe("strings", () => {
  it("compares and searches as C does", () => {
    expectValues({
      'strlen("é")': 2,
      'strcmp("a", "c")': -1,
      'strncmp("abc", "abd", 2)': 0,
      'strcasecmp("ABC", "abc")': 0,
      'memcmp("ad", "ab", 2)': 2,
      'string_of(strchr("a/b/c", "/"))': "/b/c",
      'string_of(strrchr("a/b/c", 47))': "/c",
      'strstr("abc", "cd")': null,
      'strspn("aab", "a") + strcspn("xyz,", ",")': 5,
      'match_string(["on", "off", null], -1, "off")': 1,
      'sysfs_match_string(["on"], "of\\n")': -22,
      '[isalpha("z"), isspace(9), ispunct("_"), isdigit("a"), toupper("a")]':
        "true,true,true,false,65",
      'simple_strtol("-0x10z", null, 0)': -16,
      'memparse("2K")': 2048,
    });
  });

  it("copies within bounds", () => {
    expectValues(
      {
        'strscpy(b, "abcdefgh") + string_of(b)': "-7abcde",
        'strscpy_pad(b, "a") + ":" + [...b]': "1:97,0,0,0,0,0",
        'strlcat(b, "bcdefg", 6) + string_of(b)': "7abcde",
        'hex2bin(b, "4142", 2) + string_of(b)': "0ABcde",
        'sscanf("ab:7", "%2[^:]:%hhu", b, b.add(3)) + string_of(b) + b[3]': "2ab7",
        'hex_dump_to_buffer("AB", 2, 16, 2, b, 6, false) + string_of(b)': "44241",
      },
      "const b = variable(array(u8, 6));",
    );
  });

  it("splits a string that is in a plain variable", () => {
    expectValues(
      { '[1, 2, 3].map(() => string_of(strsep(rest, ","))) + rest': "a,,bnull" },
      'let rest = "a,,b";',
    );
  });

  it.each([
    ['strcpy(b, "abcd")', "out-of-bounds"],
    ['sprintf(b, "%d", 1000)', "out-of-bounds"],
    ['sscanf("long", "%s", b)', "out-of-bounds"],
    ['strncpy(b, "abcd", 4); strlen(b)', "out-of-bounds"],
    ['kstrtol("1", 0, variable(int))', "out-of-bounds"],
    ['kstrtoint("1", 0, 0)', "bad-argument"],
    ['snprintf(b, -1, "a")', "kernel-warning"],
    ["memcpy(b, b.add(1), 3)", "overlapping-copy"],
    ["div_u64(1n, 0)", "divide-error"],
    ["BUILD_BUG_ON(sizeof(b) !== 8)", "build-bug"],
  ])("reports %s", (statement, kind) => {
    expect(runInit(`const b = variable(array(u8, 4), ""); ${statement};`).found).toEqual([
      `${kind}:1`,
    ]);
  });
});

describe("arithmetic", () => {
  it("gives C's results for numbers and bigints", () => {
    expectValues({
      "[min(3, 4), typeof max(3, 4n), min_t(uint, -1, 5), clamp(9, 1, 5), abs(-2n)]":
        "3,bigint,5,5,2",
      "[DIV_ROUND_UP(7, 2), DIV_ROUND_CLOSEST(-7, 2), roundup(10, 3), round_up(10, 8), round_down(15, 8)]":
        "4,-4,12,16,8",
      "[BIT(31), BIT_ULL(63), GENMASK(7, 4)]": "2147483648,9223372036854775808,240",
      "[FIELD_GET(GENMASK(31, 28), -1), FIELD_PREP(0xf0, 0x12), FIELD_FIT(0xf0, 16)]":
        "15,32,false",
      "[ffs(8), fls(8), __ffs(8), ffz(7), ilog2(9), hweight32(-1), roundup_pow_of_two(9)]":
        "4,4,3,3,3,32,16",
      "[div_u64(U64_MAX, 10), div_s64(-7, 2), int_sqrt(U64_MAX), gcd(12, 18), int_pow(3, 4)]":
        "1844674407370955161,-3,4294967295,6,81",
      "LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0)": true,
    });
  });

  it("changes variables in place", () => {
    expectValues(
      {
        "[do_div(n, 10), n]": "3,12",
        "(swap(x, y), [x, y])": "2,1",
        "(swap(pair[0], pair[1]), [pair[0].v, pair[1].v])": "6,5",
        "[check_add_overflow(200, 100, byte), byte.value]": "true,44",
      },
      "let n = 123n, x = 1, y = 2; const byte = variable(u8), pair = variable(array(struct({ v: int }), 2), [{ v: 5 }, { v: 6 }]);",
    );
  });

  it("gives the published check values of each hash", () => {
    expectValues({
      '~crc32(~0, "123456789", 9) >>> 0': 0xcbf43926,
      '~crc32c(~0, "123456789", 9) >>> 0': 0xe3069283,
      'crc16(0, "123456789", 9)': 0xbb3d,
      'crc_ccitt(0, "123456789", 9)': 0x2189,
      'jhash("Four score and seven years ago", 30, 0)': 0x17770551,
      'jhash("Four score and seven years ago", 30, 1)': 0xcd628161,
      "jhash_2words(1, 2, 3) === jhash2(variable(array(u32, 2), [1, 2]), 2, 3)": true,
    });
  });

  it("draws random numbers from the seed", () => {
    const draw = (seed) =>
      logOf(
        'const b = variable(u64); get_random_bytes(b, 8); pr_info("%llx %u\\n", b.value, get_random_u32());',
        { seed },
      );
    expect(draw(1)).toEqual(draw(1));
    expect(draw(2)).not.toEqual(draw(1));
  });
});

describe("bit operations", () => {
  it("take a pointer, a field or a plain variable", () => {
    expectValues(
      {
        "(set_bit(63, s.flags), set_bit(0, s.flags), [test_bit(0, s.flags), test_bit(63, s.flags)])":
          "true,true",
        "[test_and_set_bit(3, plain), test_and_set_bit(3, plain), plain]": "false,true,8",
        "(bitmap_zero(map, 100), set_bit(70, map), change_bit(2, map), [...for_each_set_bit(map, 100)])":
          "2,70",
        '(bitmap_parselist("0-11:2/4,N", map, 100), [...for_each_set_bit(map, 100)])':
          "0,1,4,5,8,9,99",
      },
      "const s = variable(struct({ flags: ulong }), {}), map = DECLARE_BITMAP(100); let plain = 0;",
    );
  });

  it("catch a bit beyond the bitmap", () => {
    expect(runInit("set_bit(64, variable(ulong, 0));").found).toEqual(["out-of-bounds:1"]);
  });
});
