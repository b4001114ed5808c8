/* What all kinds of cryptographic transform share. */
#ifndef _LINUX_CRYPTO_H
#define _LINUX_CRYPTO_H

#include <linux/slab.h>

#define CRYPTO_ALG_ASYNC		0x80
#define CRYPTO_TFM_REQ_MAY_SLEEP	0x200
#define CRYPTO_TFM_REQ_MAY_BACKLOG	0x400

struct crypto_tfm;

typedef void (*crypto_completion_t)(void *req, int err);

struct crypto_async_request {
	crypto_completion_t complete;
	void *data;
	struct crypto_tfm *tfm;
	u32 flags;
};

struct crypto_wait {
	struct completion completion;
	int err;
};

void crypto_req_done(void *req, int err);
int crypto_wait_req(int err, struct crypto_wait *wait);
void crypto_init_wait(struct crypto_wait *wait);
int crypto_has_alg(const char *name, u32 type, u32 mask);

#define DECLARE_CRYPTO_WAIT(name)	struct crypto_wait name = __kmod_initializer("crypto_init_wait")

#endif
