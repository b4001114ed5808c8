import { table } from "../../support/table.ts";

table(
  "describes a hash, and digests in one call",
  `[crypto_has_shash("sha256", 0, 0), crypto_has_shash("cbc(aes)", 0, 0), crypto_has_skcipher("cbc(aes)", 0, 0), crypto_has_skcipher("md5", 0, 0), crypto_has_alg("md5", 0, 0), crypto_has_alg("none", 0, 0)] ⇒ 1 0 1 0 1 0
  const tfm = crypto_alloc_shash("sha256-generic", 0, 0), out = variable(array(u8, 32));
  [crypto_shash_alg_name(tfm), crypto_shash_driver_name(tfm), crypto_shash_blocksize(tfm), crypto_shash_statesize(tfm)] ⇒ sha256 sha256-generic 64 104
  [crypto_shash_tfm_digest(tfm, "abc", 3, out), formatted("%8phN", out)] ⇒ 0 ba7816bf8f01cfea
  const desc = SHASH_DESC_ON_STACK(tfm); desc.tfm = tfm; crypto_shash_init(desc); shash_desc_zero(desc);
  desc.tfm ⇒ null
  crypto_free_shash(tfm);`,
);

// The ciphertext is the example in appendix C.1 of FIPS 197.
table(
  "encrypts with a request on the stack",
  `const tfm = crypto_alloc_sync_skcipher("ecb(aes)", 0, 0), req = SYNC_SKCIPHER_REQUEST_ON_STACK(tfm), sg = variable(scatterlist);
  const key = kmalloc(16, GFP_KERNEL), data = kmalloc(16, GFP_KERNEL);
  for (let i = 0; i < 16; i++) { key[i] = i; data[i] = i * 0x11; }
  [crypto_sync_skcipher_setkey(tfm, key, 15), crypto_sync_skcipher_setkey(tfm, key, 16)] ⇒ -22 0
  sg_init_one(sg, data, 16); skcipher_request_set_sync_tfm(req, tfm); skcipher_request_set_callback(req, 0, null, null); skcipher_request_set_crypt(req, sg, sg, 16, null);
  [crypto_skcipher_encrypt(req), formatted("%16phN", data)] ⇒ 0 69c4e0d86a7b0430d8cdb78070b4c55a
  const cbc = crypto_alloc_skcipher("cbc(aes-generic)", 0, 0); skcipher_request_set_tfm(req, cbc);
  [crypto_skcipher_reqtfm(req) === cbc, crypto_skcipher_driver_name(cbc), crypto_skcipher_blocksize(cbc), crypto_skcipher_ivsize(cbc), crypto_skcipher_min_keysize(cbc), crypto_skcipher_max_keysize(cbc)] ⇒ 1 cbc(aes-generic) 16 16 16 32
  skcipher_request_zero(req);
  [req.cryptlen, req.src] ⇒ 0 null
  crypto_free_sync_skcipher(tfm); crypto_free_skcipher(cbc); kfree(key); kfree(data);`,
);

table(
  "ends a wait with the final status only",
  `const wait = variable(crypto_wait); crypto_init_wait(wait); crypto_req_done(wait, -EINPROGRESS);
  completion_done(wait.completion) ⇒ 0
  crypto_req_done(wait, -EBADMSG);
  crypto_wait_req(-EINPROGRESS, wait) ⇒ -74`,
);

table(
  "walks a scatterlist, and copies across its entries",
  `const sg = variable(array(scatterlist, 3)), memory = alloc_page(GFP_KERNEL | __GFP_ZERO), bytes = page_address(memory), out = kzalloc(16, GFP_KERNEL);
  sg_init_table(sg, 3); sg_set_page(sg[0], memory, 3, 100); sg_set_page(sg[1], memory, 4, 200);
  [sg_nents(sg), sg_is_last(sg[1]), sg_next(sg[0]).offset, sg_page(sg[1]) === memory] ⇒ 3 0 200 1
  sg_mark_end(sg[1]);
  [sg_nents(sg), sg_is_last(sg[1]), sg_next(sg[1]), [...for_each_sg(sg, 2)].map((each) => each.length)] ⇒ 2 1 null 3 4
  [sg_copy_from_buffer(sg, 2, "abcdefghi", 9), formatted("%s %.4s", bytes.add(100), sg_virt(sg[1]))] ⇒ 7 abc defg
  [sg_pcopy_from_buffer(sg, 2, "XY", 2, 2), sg_pcopy_to_buffer(sg, 2, out, 16, 3), string_of(out)] ⇒ 2 4 Yefg
  [sg_copy_to_buffer(sg, 2, out, 16), string_of(out)] ⇒ 7 abXYefg
  kfree(out); __free_page(memory);`,
);
