import { createCipheriv, createHmac } from "node:crypto";
import { describe, expect, it } from "vitest";
import { runC } from "../../../support/c.ts";

describe("crypto in C", () => {
  it("hashes with a descriptor on the stack", () => {
    const machine = runC(`#include <crypto/hash.h>
      int init(void) {
        char name[] = "hmac(sha256)";
        struct crypto_shash *tfm = crypto_alloc_shash(name, 0, 0);
        SHASH_DESC_ON_STACK(desc, tfm);
        u8 digest[32];

        desc->tfm = tfm;
        crypto_shash_setkey(tfm, "k\\0\\xff", 3);
        crypto_shash_init(desc);
        crypto_shash_update(desc, name, 4);
        crypto_shash_finup(desc, "\\xe9!", 2, digest);
        shash_desc_zero(desc);
        pr_info("%s %32phN\\n", crypto_shash_alg_name(tfm), digest);
        crypto_free_shash(tfm);
        return 0;
      }`);
    const hmac = createHmac("sha256", Buffer.from("k\0\xff", "latin1"));
    const digest = hmac.update("hmac\xe9!", "latin1").digest("hex");
    expect([machine.dmesg.at(-1), machine.found]).toEqual([`hmac(sha256) ${digest}`, []]);
  });

  it("enciphers a scatterlist with a request on the stack", () => {
    const machine = runC(`#include <crypto/skcipher.h>
      #include <linux/scatterlist.h>
      int init(void) {
        struct crypto_sync_skcipher *tfm = crypto_alloc_sync_skcipher("cbc(aes)", 0, 0);
        SYNC_SKCIPHER_REQUEST_ON_STACK(request, tfm);
        DECLARE_CRYPTO_WAIT(wait);
        struct scatterlist list[2], *each;
        u8 *text = kzalloc(16, GFP_KERNEL), iv[16] = { 1 };
        int i, error;

        sg_init_table(list, 2);
        for_each_sg(list, each, 2, i) sg_set_buf(each, text + 8 * i, 8);
        crypto_sync_skcipher_setkey(tfm, "0123456789abcdef", 16);
        skcipher_request_set_sync_tfm(request, tfm);
        skcipher_request_set_callback(request, 0, crypto_req_done, &wait);
        skcipher_request_set_crypt(request, list, list, crypto_sync_skcipher_blocksize(tfm), iv);
        error = crypto_wait_req(crypto_skcipher_encrypt(request), &wait);
        pr_info("%d %u %u %16phN\\n", error, crypto_sync_skcipher_ivsize(tfm), list[1].length, text);
        request->base.complete(request->base.data, -EIO);
        pr_info("%d\\n", crypto_wait_req(-EINPROGRESS, &wait));
        crypto_free_sync_skcipher(tfm);
        kfree(text);
        return 0;
      }`);
    const cipher = createCipheriv(
      "aes-128-cbc",
      "0123456789abcdef",
      Buffer.from("\x01".padEnd(16, "\0")),
    );
    const block = cipher.update(Buffer.alloc(16)).toString("hex");
    expect(machine.dmesg.slice(-2)).toEqual([`0 16 8 ${block}`, "-5"]);
    expect([machine.rmmod(), machine.found]).toEqual([0, []]);
  });
});
