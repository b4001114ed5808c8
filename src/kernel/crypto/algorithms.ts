// The algorithms, and the names that they answer to. Node does the mathematics.
import { type CString, stringOf } from "../data/cstring.ts";

/** The bytes of an MD5 digest. */
export const MD5_DIGEST_SIZE: number = 16;
/** The bytes of a SHA-1 digest. */
export const SHA1_DIGEST_SIZE: number = 20;
/** The bytes of a SHA-224 digest. */
export const SHA224_DIGEST_SIZE: number = 28;
/** The bytes of a SHA-256 digest. */
export const SHA256_DIGEST_SIZE: number = 32;
/** The bytes of a SHA-384 digest. */
export const SHA384_DIGEST_SIZE: number = 48;
/** The bytes of a SHA-512 digest. */
export const SHA512_DIGEST_SIZE: number = 64;
/** The bytes that SHA-256 takes in at a time. */
export const SHA256_BLOCK_SIZE: number = 64;
/** The bytes that SHA-512 takes in at a time. */
export const SHA512_BLOCK_SIZE: number = 128;
/** Room for any digest. */
export const HASH_MAX_DIGESTSIZE: number = 64;
/** Room for the state of any hash. */
export const HASH_MAX_DESCSIZE: number = 368;
/** The bytes of an AES block, and of its IV. */
export const AES_BLOCK_SIZE: number = 16;
/** The bytes of an AES-128 key. */
export const AES_KEYSIZE_128: number = 16;
/** The bytes of an AES-192 key. */
export const AES_KEYSIZE_192: number = 24;
/** The bytes of an AES-256 key. */
export const AES_KEYSIZE_256: number = 32;
/** The bytes of the shortest AES key. */
export const AES_MIN_KEY_SIZE: number = AES_KEYSIZE_128;
/** The bytes of the longest AES key. */
export const AES_MAX_KEY_SIZE: number = AES_KEYSIZE_256;
/** As a mask, asks for an algorithm that finishes before it returns. Here they all do. */
export const CRYPTO_ALG_ASYNC: number = 0x80;

export interface Algorithm {
  readonly name: string;
  /** The name of one implementation of it. */
  readonly driver: string;
  readonly blockSize: number;
}

export interface HashAlgorithm extends Algorithm {
  /** What Node calls it, or the hash inside it. */
  readonly hash: string;
  readonly keyed: boolean;
  readonly digestSize: number;
  /** The size of Linux's own state, which a descriptor must have room for. */
  readonly stateSize: number;
}

export interface CipherAlgorithm extends Algorithm {
  readonly mode: "cbc" | "ecb" | "ctr";
  readonly ivSize: number;
}

const HASHES: Record<string, [digest: number, block: number, state: number]> = {
  md5: [MD5_DIGEST_SIZE, 64, 88],
  sha1: [SHA1_DIGEST_SIZE, 64, 96],
  sha224: [SHA224_DIGEST_SIZE, SHA256_BLOCK_SIZE, 104],
  sha256: [SHA256_DIGEST_SIZE, SHA256_BLOCK_SIZE, 104],
  sha384: [SHA384_DIGEST_SIZE, SHA512_BLOCK_SIZE, 208],
  sha512: [SHA512_DIGEST_SIZE, SHA512_BLOCK_SIZE, 208],
  "sha3-256": [32, 136, 360],
  "sha3-512": [64, 72, 360],
};

export function findHash(wanted: CString): HashAlgorithm | undefined {
  const inner = /^hmac\((.*)\)$/.exec(stringOf(wanted))?.[1];
  const hash = (inner ?? stringOf(wanted)).replace(/-generic$/, "");
  const sizes = Object.hasOwn(HASHES, hash) ? HASHES[hash] : undefined;
  if (!sizes) return undefined;
  const [digestSize, blockSize, state] = sizes;
  const keyed = inner !== undefined;
  const [name, driver] = [hash, `${hash}-generic`].map((each) => (keyed ? `hmac(${each})` : each));
  const stateSize = keyed ? state + 8 : state;
  return { name, driver, hash, keyed, digestSize, blockSize, stateSize } as HashAlgorithm;
}

export function findCipher(wanted: CString): CipherAlgorithm | undefined {
  const name = stringOf(wanted);
  const mode = /^(cbc|ecb|ctr)(\(aes(-generic)?\)|-aes-aesni)$/.exec(name)?.[1];
  if (mode !== "cbc" && mode !== "ecb" && mode !== "ctr") return undefined;
  return {
    name: `${mode}(aes)`,
    driver: name.endsWith("aesni") ? name : `${mode}(aes-generic)`,
    mode,
    blockSize: mode === "ctr" ? 1 : AES_BLOCK_SIZE,
    ivSize: mode === "ecb" ? 0 : AES_BLOCK_SIZE,
  };
}

/** Whether `crypto_alloc_shash` knows this name. */
export function crypto_has_shash(name: CString, _type = 0, _mask = 0): boolean {
  return findHash(name) !== undefined;
}

/** Whether `crypto_alloc_skcipher` knows this name. */
export function crypto_has_skcipher(name: CString, _type = 0, _mask = 0): boolean {
  return findCipher(name) !== undefined;
}

/** Whether there is a hash or a cipher of this name. */
export function crypto_has_alg(name: CString, _type = 0, _mask = 0): boolean {
  return crypto_has_shash(name) || crypto_has_skcipher(name);
}
