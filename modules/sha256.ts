// Hashes a parameter with the crypto API.
//
//   kmod modprobe sha256 text=abc
//   kmod dmesg
import {
  array,
  type CString,
  cast,
  charp,
  crypto_alloc_shash,
  crypto_free_shash,
  type crypto_shash,
  crypto_shash_descsize,
  crypto_shash_final,
  crypto_shash_init,
  crypto_shash_update,
  defineModule,
  ENOMEM,
  GFP_KERNEL,
  IS_ERR,
  kfree_sensitive,
  kmalloc,
  module_param,
  PTR_ERR,
  pr_info,
  SHA256_DIGEST_SIZE,
  shash_desc,
  sizeof,
  strlen,
  u8,
  variable,
} from "kmod";

const text = module_param(charp, "", 0o444, "What to hash");

function log_digest(tfm: crypto_shash, message: CString): number {
  // The descriptor holds one computation. The hash's own state lies behind it.
  const size = sizeof(shash_desc) + crypto_shash_descsize(tfm);
  const desc = cast(shash_desc, kmalloc(size, GFP_KERNEL));
  if (!desc) return -ENOMEM;
  desc.tfm = tfm;

  const digest = variable(array(u8, SHA256_DIGEST_SIZE));
  const err =
    crypto_shash_init(desc) ||
    crypto_shash_update(desc, message, strlen(message)) ||
    crypto_shash_final(desc, digest);
  if (!err) pr_info('"%s" is %*phN\n', message, sizeof(digest), digest);
  kfree_sensitive(desc);
  return err;
}

export default defineModule({
  name: "sha256",
  license: "GPL",
  description: "Logs the SHA-256 digest of a text",
  pr_fmt: "sha256: ",
  params: { text },

  init() {
    const tfm = crypto_alloc_shash("sha256", 0, 0);
    if (IS_ERR(tfm)) return PTR_ERR(tfm);
    const err = log_digest(tfm, text.value ?? "");
    crypto_free_shash(tfm);
    return err;
  },

  exit() {},
});
