import { createCipheriv, createHash, createHmac } from "node:crypto";
import { describe, expect, it } from "vitest";
import { lineOf, Machine } from "../../support/machine.ts";

function inInit(body) {
  const text = `function init() {\n${body}\nreturn 0; }`;
  const machine = new Machine();
  machine.load(text);
  machine.rmmod();
  return { machine, text, last: machine.dmesg.at(-1) };
}

describe("hashes", () => {
  const HASHES = ["md5", "sha1", "sha224", "sha256", "sha384", "sha512", "sha3-256", "sha3-512"];

  it.each(HASHES.flatMap((hash) => [hash, `hmac(${hash})`]))(
    "%s resumes from a saved state",
    (name) => {
      const key = "k".repeat(200);
      const { machine, last } = inInit(`const tfm = crypto_alloc_shash("${name}", 0, 0);
      const desc = SHASH_DESC_ON_STACK(tfm), out = variable(array(u8, HASH_MAX_DIGESTSIZE));
      const saved = variable(array(u8, HASH_MAX_DESCSIZE));
      desc.tfm = tfm; crypto_shash_setkey(tfm, "${key}", 200);
      crypto_shash_init(desc); crypto_shash_update(desc, "ab", 2); crypto_shash_export(desc, saved);
      crypto_shash_update(desc, "junk", 4); crypto_shash_import(desc, saved);
      crypto_shash_finup(desc, "c", 1, out);
      pr_info("%*phN\\n", crypto_shash_digestsize(tfm), out); crypto_free_shash(tfm);`);
      const inner = /\((.*)\)/.exec(name)?.[1];
      expect(last).toBe(
        (inner ? createHmac(inner, key) : createHash(name)).update("abc").digest("hex"),
      );
      expect(machine.findings).toEqual([]);
    },
  );
});

describe("ciphers", () => {
  it.each(["cbc", "ecb", "ctr"])("%s(aes) carries on across lists and requests", (mode) => {
    const { machine, last } = inInit(`const tfm = crypto_alloc_skcipher("${mode}(aes)", 0, 0);
      const req = skcipher_request_alloc(tfm, GFP_KERNEL), sg = variable(array(scatterlist, 2));
      const data = kzalloc(64, GFP_KERNEL), iv = variable(array(u8, 16));
      memset(iv, 0xff, 16); crypto_skcipher_setkey(tfm, "${"k".repeat(24)}", 24);
      for (const at of [0, 32]) {
        sg_init_table(sg, 2); sg_set_buf(sg[0], data.add(at), 5); sg_set_buf(sg[1], data.add(at + 5), 27);
        skcipher_request_set_crypt(req, sg, sg, 32, iv); crypto_skcipher_encrypt(req);
      }
      pr_info("%*phN\\n", 64, data); kfree(data); skcipher_request_free(req); crypto_free_skcipher(tfm);`);
    const iv = mode === "ecb" ? null : Buffer.alloc(16, 0xff);
    const cipher = createCipheriv(`aes-192-${mode}`, "k".repeat(24), iv);
    expect(last).toBe(cipher.update(Buffer.alloc(64)).toString("hex"));
    expect(machine.findings).toEqual([]);
  });
});

describe("mistakes", () => {
  const HASH = 'const tfm = crypto_alloc_shash("sha256", 0, 0);\n';
  const DESC = `${HASH}const desc = SHASH_DESC_ON_STACK(tfm); desc.tfm = tfm;\n`;
  const CIPHER = `const tfm = crypto_alloc_skcipher("ecb(aes)", 0, 0), sg = variable(scatterlist);
    const req = skcipher_request_alloc(tfm, GFP_KERNEL); crypto_skcipher_setkey(tfm, "${"k".repeat(16)}", 16);\n`;
  const encrypt = (buffer, size) =>
    `${CIPHER}sg_init_one(sg, ${buffer}, ${size}); skcipher_request_set_crypt(req, sg, sg, 16, null);\ncrypto_skcipher_encrypt(req);`;

  it.each([
    ["memory-leak", "alloc_shash", HASH],
    [
      "use-after-free",
      "digestsize",
      `${HASH}crypto_free_shash(tfm);\ncrypto_shash_digestsize(tfm);`,
    ],
    [
      "out-of-bounds",
      "shash_init",
      `${HASH}const d = variable(shash_desc, { tfm });\ncrypto_shash_init(d);`,
    ],
    [
      "out-of-bounds",
      "shash_digest",
      `${DESC}crypto_shash_digest(desc, "a", 1, variable(array(u8, 16)));`,
    ],
    ["used-before-init", "shash_update", `${DESC}crypto_shash_update(desc, "a", 1);`],
    ["not-direct-mapped", "sg_init_one", "sg_init_one(variable(scatterlist), variable(u64), 8);"],
    ["out-of-bounds", "_encrypt", encrypt("kzalloc(8, GFP_KERNEL)", 16)],
    ["bad-argument", "_encrypt", encrypt("kzalloc(8, GFP_KERNEL)", 8)],
  ])("names %s at %s", (kind, marker, body) => {
    const { machine, text } = inInit(body);
    expect(machine.found).toEqual([`${kind}:${lineOf(text, marker)}`]);
  });
});

describe("the examples", () => {
  it("sha256 logs the digest of FIPS 180's first message", () => {
    const machine = new Machine();
    machine.insmod("modules/sha256.ts", "text=abc");
    expect(machine.dmesg.at(-1)).toMatch(/^sha256: "abc" is ba7816bf8f01cfea.{40}f20015ad$/);
    expect([machine.rmmod("sha256"), machine.findings]).toEqual([0, []]);
  });

  it("cipher gets its text back", () => {
    const machine = new Machine();
    machine.insmod("modules/cipher.ts", "text=dawn");
    expect(machine.dmesg.at(-2)).toMatch(/^cipher: encrypted: (?!6461776e)[\da-f]{128}$/);
    expect(machine.dmesg.at(-1)).toBe("cipher: decrypted: dawn");
    expect([machine.rmmod("cipher"), machine.findings]).toEqual([0, []]);
  });
});
