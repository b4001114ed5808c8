// How many codes of each type there can be.

/** The highest `INPUT_PROP_` number that there can be. */
export const INPUT_PROP_MAX: number = 31;
/** `INPUT_PROP_MAX` plus one: the bits in a bitmap of them. */
export const INPUT_PROP_CNT: number = 32;
/** The highest `EV_` number that there can be. */
export const EV_MAX: number = 31;
/** `EV_MAX` plus one: the bits in a bitmap of them. */
export const EV_CNT: number = 32;
/** The highest `SYN_` number that there can be. */
export const SYN_MAX: number = 15;
/** `SYN_MAX` plus one: the bits in a bitmap of them. */
export const SYN_CNT: number = 16;
/** The highest `KEY_` number that there can be. */
export const KEY_MAX: number = 0x2ff;
/** `KEY_MAX` plus one: the bits in a bitmap of them. */
export const KEY_CNT: number = 0x300;
/** The highest `REL_` number that there can be. */
export const REL_MAX: number = 15;
/** `REL_MAX` plus one: the bits in a bitmap of them. */
export const REL_CNT: number = 16;
/** The highest `ABS_` number that there can be. */
export const ABS_MAX: number = 63;
/** `ABS_MAX` plus one: the bits in a bitmap of them. */
export const ABS_CNT: number = 64;
/** The highest `SW_` number that there can be. */
export const SW_MAX: number = 16;
/** `SW_MAX` plus one: the bits in a bitmap of them. */
export const SW_CNT: number = 17;
/** The highest `MSC_` number that there can be. */
export const MSC_MAX: number = 7;
/** `MSC_MAX` plus one: the bits in a bitmap of them. */
export const MSC_CNT: number = 8;
/** The highest `LED_` number that there can be. */
export const LED_MAX: number = 15;
/** `LED_MAX` plus one: the bits in a bitmap of them. */
export const LED_CNT: number = 16;
/** The highest `REP_` number that there can be. */
export const REP_MAX: number = 1;
/** `REP_MAX` plus one: the bits in a bitmap of them. */
export const REP_CNT: number = 2;
/** The highest `SND_` number that there can be. */
export const SND_MAX: number = 7;
/** `SND_MAX` plus one: the bits in a bitmap of them. */
export const SND_CNT: number = 8;
