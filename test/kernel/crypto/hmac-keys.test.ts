// A key is hashed first only if it is longer than a block. Linux: crypto/hmac.c.
import { createHmac } from "node:crypto";
import { describe } from "vitest";
import { table } from "../../support/table.ts";

describe.each([
  ["sha256", 64],
  ["sha512", 128],
])("hmac(%s)", (hash, block) => {
  const rows = [0, block - 1, block, block + 1].map((length) => {
    const key = "k".repeat(length);
    return `sign("${key}") ⇒ ${createHmac(hash, key).update("abc").digest("hex")}`;
  });
  table(
    "takes an empty key, and keys around the size of its block",
    rows.join("\n"),
    `function sign(key) {
      const tfm = crypto_alloc_shash("hmac(${hash})", 0, 0), out = variable(array(u8, 64));
      crypto_shash_setkey(tfm, key, strlen(key));
      crypto_shash_tfm_digest(tfm, "abc", 3, out);
      const hex = formatted("%*phN", crypto_shash_digestsize(tfm), out);
      crypto_free_shash(tfm);
      return hex;
    }`,
  );
});
