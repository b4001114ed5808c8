/* Message digests. */
#ifndef _CRYPTO_HASH_H
#define _CRYPTO_HASH_H

#include <linux/crypto.h>

#define HASH_MAX_DIGESTSIZE	64
#define HASH_MAX_DESCSIZE	368UL

struct crypto_shash;

struct shash_desc {
	struct crypto_shash *tfm;
};

struct crypto_shash { /* private */ };

struct crypto_shash *crypto_alloc_shash(const char *alg_name, u32 type, u32 mask);
int crypto_has_shash(const char *alg_name, u32 type, u32 mask);
void crypto_free_shash(struct crypto_shash *tfm);
const char *crypto_shash_alg_name(struct crypto_shash *tfm);
const char *crypto_shash_driver_name(struct crypto_shash *tfm);
unsigned int crypto_shash_blocksize(struct crypto_shash *tfm);
unsigned int crypto_shash_digestsize(struct crypto_shash *tfm);
unsigned int crypto_shash_statesize(struct crypto_shash *tfm);
unsigned int crypto_shash_descsize(struct crypto_shash *tfm);
int crypto_shash_setkey(struct crypto_shash *tfm, const u8 *key, unsigned int keylen);
int crypto_shash_digest(struct shash_desc *desc, const u8 *data, unsigned int len, u8 *out);
int crypto_shash_tfm_digest(struct crypto_shash *tfm, const u8 *data, unsigned int len, u8 *out);
int crypto_shash_export(struct shash_desc *desc, void *out);
int crypto_shash_import(struct shash_desc *desc, const void *in);
int crypto_shash_init(struct shash_desc *desc);
int crypto_shash_update(struct shash_desc *desc, const u8 *data, unsigned int len);
int crypto_shash_final(struct shash_desc *desc, u8 *out);
int crypto_shash_finup(struct shash_desc *desc, const u8 *data, unsigned int len, u8 *out);
void shash_desc_zero(struct shash_desc *desc);

/* As in Linux, it has room for any hash, and `name->tfm` is still to be set. */
#define SHASH_DESC_ON_STACK(name, transform) \
	u64 __room_for_##name[(sizeof(struct shash_desc) + HASH_MAX_DESCSIZE) / sizeof(u64)]; \
	struct shash_desc *name = (void *)__room_for_##name

#endif
