/* The sizes of SHA-2. */
#ifndef _CRYPTO_SHA2_H
#define _CRYPTO_SHA2_H

#include <linux/types.h>

#define SHA224_DIGEST_SIZE	28
#define SHA256_DIGEST_SIZE	32
#define SHA256_BLOCK_SIZE	64
#define SHA384_DIGEST_SIZE	48

#define SHA512_DIGEST_SIZE	64
#define SHA512_BLOCK_SIZE	128

#endif
