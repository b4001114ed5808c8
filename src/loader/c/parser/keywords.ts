// The reserved words of gnu11. gcc takes some in several spellings.

function spellings(words: string, alsoUnderscored = ""): Map<string, string> {
  const table = new Map(words.split(/\s+/).map((word) => [word, word]));
  for (const word of alsoUnderscored.match(/\w+/g) ?? []) {
    for (const spelling of [word, `__${word}`, `__${word}__`]) table.set(spelling, word);
  }
  return table;
}

/** Those that can begin a type name, each with its plain spelling. */
export const TYPE_KEYWORDS: ReadonlyMap<string, string> = spellings(
  `void _Bool char short int long unsigned float double _Complex __int128 struct union enum
   __auto_type _Atomic _Alignas __attribute__ __attribute`,
  "signed const volatile restrict typeof",
);

/** Those that can begin a declaration. */
export const SPECIFIER_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ...TYPE_KEYWORDS,
  ...spellings("typedef extern static auto register _Noreturn _Thread_local __thread", "inline"),
]);

export const KEYWORDS: ReadonlyMap<string, string> = new Map([
  ...SPECIFIER_KEYWORDS,
  ...spellings(
    `if else while do for switch case default goto break continue return sizeof _Alignof __alignof
     __alignof__ _Generic _Static_assert __extension__ __label__`,
    "asm",
  ),
]);
