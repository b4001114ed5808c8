/* Symmetric ciphers. */
#ifndef _CRYPTO_SKCIPHER_H
#define _CRYPTO_SKCIPHER_H

#include <linux/crypto.h>

struct scatterlist;

struct skcipher_request {
	unsigned int cryptlen;
	u8 *iv;
	struct scatterlist *src;
	struct scatterlist *dst;
	struct crypto_async_request base;
};

struct crypto_skcipher { /* private */ };

struct crypto_sync_skcipher;

struct crypto_skcipher *crypto_alloc_skcipher(const char *alg_name, u32 type, u32 mask);
struct crypto_sync_skcipher *crypto_alloc_sync_skcipher(const char *alg_name, u32 type, u32 mask);
void crypto_free_skcipher(struct crypto_skcipher *tfm);
void crypto_free_sync_skcipher(struct crypto_sync_skcipher *tfm);
int crypto_has_skcipher(const char *alg_name, u32 type, u32 mask);
const char *crypto_skcipher_driver_name(struct crypto_skcipher *tfm);
unsigned int crypto_skcipher_ivsize(struct crypto_skcipher *tfm);
unsigned int crypto_skcipher_blocksize(struct crypto_skcipher *tfm);
int crypto_skcipher_setkey(struct crypto_skcipher *tfm, const u8 *key, unsigned int keylen);
int crypto_sync_skcipher_setkey(struct crypto_sync_skcipher *tfm, const u8 *key,
				unsigned int keylen);
unsigned int crypto_skcipher_min_keysize(struct crypto_skcipher *tfm);
unsigned int crypto_skcipher_max_keysize(struct crypto_skcipher *tfm);
struct crypto_skcipher *crypto_skcipher_reqtfm(struct skcipher_request *req);
int crypto_skcipher_encrypt(struct skcipher_request *req);
int crypto_skcipher_decrypt(struct skcipher_request *req);
void skcipher_request_set_tfm(struct skcipher_request *req, struct crypto_skcipher *tfm);
void skcipher_request_set_sync_tfm(struct skcipher_request *req, struct crypto_sync_skcipher *tfm);
void skcipher_request_free(struct skcipher_request *req);
struct skcipher_request *skcipher_request_alloc(struct crypto_skcipher *tfm, gfp_t gfp);
void skcipher_request_zero(struct skcipher_request *req);
void skcipher_request_set_callback(struct skcipher_request *req, u32 flags,
				   crypto_completion_t compl, void *data);
void skcipher_request_set_crypt(struct skcipher_request *req, struct scatterlist *src,
				struct scatterlist *dst, unsigned int cryptlen, void *iv);

static inline unsigned int crypto_sync_skcipher_ivsize(struct crypto_sync_skcipher *tfm)
{
	return crypto_skcipher_ivsize((struct crypto_skcipher *)tfm);
}

static inline unsigned int crypto_sync_skcipher_blocksize(struct crypto_sync_skcipher *tfm)
{
	return crypto_skcipher_blocksize((struct crypto_skcipher *)tfm);
}

/* Give it its transform with skcipher_request_set_sync_tfm(). */
#define SYNC_SKCIPHER_REQUEST_ON_STACK(name, transform) \
	struct skcipher_request __room_for_##name, *name = &__room_for_##name

#endif
