// Encrypts a parameter with AES-256 in CBC mode under a random key, and decrypts it again.
//
//   kmod modprobe cipher text=attack-at-dawn
//   kmod dmesg
import {
  AES_BLOCK_SIZE,
  AES_KEYSIZE_256,
  array,
  CRYPTO_TFM_REQ_MAY_SLEEP,
  charp,
  crypto_alloc_skcipher,
  crypto_free_skcipher,
  crypto_req_done,
  type crypto_skcipher,
  crypto_skcipher_decrypt,
  crypto_skcipher_encrypt,
  crypto_skcipher_setkey,
  crypto_wait_req,
  DECLARE_CRYPTO_WAIT,
  defineModule,
  E2BIG,
  ENOMEM,
  GFP_KERNEL,
  get_random_bytes,
  IS_ERR,
  kfree_sensitive,
  kzalloc,
  memcpy,
  memzero_explicit,
  module_param,
  type Pointer,
  PTR_ERR,
  pr_info,
  scatterlist,
  sg_init_one,
  sizeof,
  type skcipher_request,
  skcipher_request_alloc,
  skcipher_request_free,
  skcipher_request_set_callback,
  skcipher_request_set_crypt,
  strscpy,
  u8,
  variable,
} from "kmod";

const text = module_param(charp, "nothing to hide", 0o444, "What to encrypt: up to 63 bytes");

const SIZE = 4 * AES_BLOCK_SIZE;

function crypt(req: skcipher_request, data: Pointer, iv: Pointer, encrypt: boolean): number {
  const sg = variable(scatterlist);
  const wait = DECLARE_CRYPTO_WAIT();
  // A request leaves the next IV in place of the one that it was given, so it gets a copy.
  const next_iv = memcpy(variable(array(u8, AES_BLOCK_SIZE)), iv, AES_BLOCK_SIZE);
  sg_init_one(sg, data, SIZE);
  skcipher_request_set_callback(req, CRYPTO_TFM_REQ_MAY_SLEEP, crypto_req_done, wait);
  skcipher_request_set_crypt(req, sg, sg, SIZE, next_iv);
  return crypto_wait_req(
    encrypt ? crypto_skcipher_encrypt(req) : crypto_skcipher_decrypt(req),
    wait,
  );
}

function round_trip(tfm: crypto_skcipher, req: skcipher_request, data: Pointer): number {
  const key = variable(array(u8, AES_KEYSIZE_256));
  const iv = variable(array(u8, AES_BLOCK_SIZE));
  if (strscpy(data, text.value ?? "", SIZE) < 0) return -E2BIG;
  get_random_bytes(key, sizeof(key));
  get_random_bytes(iv, sizeof(iv));
  let err = crypto_skcipher_setkey(tfm, key, sizeof(key));
  memzero_explicit(key, sizeof(key));

  err ||= crypt(req, data, iv, true);
  if (err) return err;
  pr_info("encrypted: %*phN\n", SIZE, data);
  err = crypt(req, data, iv, false);
  if (!err) pr_info("decrypted: %s\n", data);
  return err;
}

export default defineModule({
  name: "cipher",
  license: "GPL",
  description: "Encrypts and decrypts a text with cbc(aes)",
  pr_fmt: "cipher: ",
  params: { text },

  init() {
    const tfm = crypto_alloc_skcipher("cbc(aes)", 0, 0);
    if (IS_ERR(tfm)) return PTR_ERR(tfm);
    const req = skcipher_request_alloc(tfm, GFP_KERNEL);
    // A scatterlist cannot point to the stack or to a static variable.
    const data = kzalloc(SIZE, GFP_KERNEL);
    const err = req && data ? round_trip(tfm, req, data) : -ENOMEM;
    kfree_sensitive(data);
    skcipher_request_free(req);
    crypto_free_skcipher(tfm);
    return err;
  },

  exit() {},
});
