// Sizes in bytes, by name.

/** 1 byte. */
export const SZ_1: number = 2 ** 0;
/** 2 bytes. */
export const SZ_2: number = 2 ** 1;
/** 4 bytes. */
export const SZ_4: number = 2 ** 2;
/** 8 bytes. */
export const SZ_8: number = 2 ** 3;
/** 16 bytes. */
export const SZ_16: number = 2 ** 4;
/** 32 bytes. */
export const SZ_32: number = 2 ** 5;
/** 64 bytes. */
export const SZ_64: number = 2 ** 6;
/** 128 bytes. */
export const SZ_128: number = 2 ** 7;
/** 256 bytes. */
export const SZ_256: number = 2 ** 8;
/** 512 bytes. */
export const SZ_512: number = 2 ** 9;
/** 1 KiB. */
export const SZ_1K: number = 2 ** 10;
/** 2 KiB. */
export const SZ_2K: number = 2 ** 11;
/** 4 KiB. */
export const SZ_4K: number = 2 ** 12;
/** 8 KiB. */
export const SZ_8K: number = 2 ** 13;
/** 16 KiB. */
export const SZ_16K: number = 2 ** 14;
/** 32 KiB. */
export const SZ_32K: number = 2 ** 15;
/** 64 KiB. */
export const SZ_64K: number = 2 ** 16;
/** 128 KiB. */
export const SZ_128K: number = 2 ** 17;
/** 256 KiB. */
export const SZ_256K: number = 2 ** 18;
/** 512 KiB. */
export const SZ_512K: number = 2 ** 19;
/** 1 MiB. */
export const SZ_1M: number = 2 ** 20;
/** 2 MiB. */
export const SZ_2M: number = 2 ** 21;
/** 4 MiB. */
export const SZ_4M: number = 2 ** 22;
/** 8 MiB. */
export const SZ_8M: number = 2 ** 23;
/** 16 MiB. */
export const SZ_16M: number = 2 ** 24;
/** 32 MiB. */
export const SZ_32M: number = 2 ** 25;
/** 64 MiB. */
export const SZ_64M: number = 2 ** 26;
/** 128 MiB. */
export const SZ_128M: number = 2 ** 27;
/** 256 MiB. */
export const SZ_256M: number = 2 ** 28;
/** 512 MiB. */
export const SZ_512M: number = 2 ** 29;
/** 1 GiB. */
export const SZ_1G: number = 2 ** 30;
/** 2 GiB. */
export const SZ_2G: number = 2 ** 31;
/** 4 GiB. */
export const SZ_4G: number = 2 ** 32;
