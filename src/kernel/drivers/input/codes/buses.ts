// How an input device is attached, with the numbers of Linux's ABI.

/** A value for an input device's `id.bustype`. */
export const BUS_PCI: number = 1;
/** A value for an input device's `id.bustype`. */
export const BUS_ISAPNP: number = 2;
/** A value for an input device's `id.bustype`. */
export const BUS_USB: number = 3;
/** A value for an input device's `id.bustype`. */
export const BUS_HIL: number = 4;
/** A value for an input device's `id.bustype`. */
export const BUS_BLUETOOTH: number = 5;
/** A value for an input device's `id.bustype`. */
export const BUS_VIRTUAL: number = 6;
/** A value for an input device's `id.bustype`. */
export const BUS_ISA: number = 16;
/** A value for an input device's `id.bustype`. */
export const BUS_I8042: number = 17;
/** A value for an input device's `id.bustype`. */
export const BUS_XTKBD: number = 18;
/** A value for an input device's `id.bustype`. */
export const BUS_RS232: number = 19;
/** A value for an input device's `id.bustype`. */
export const BUS_GAMEPORT: number = 20;
/** A value for an input device's `id.bustype`. */
export const BUS_PARPORT: number = 21;
/** A value for an input device's `id.bustype`. */
export const BUS_AMIGA: number = 22;
/** A value for an input device's `id.bustype`. */
export const BUS_ADB: number = 23;
/** A value for an input device's `id.bustype`. */
export const BUS_I2C: number = 24;
/** A value for an input device's `id.bustype`. */
export const BUS_HOST: number = 25;
/** A value for an input device's `id.bustype`. */
export const BUS_GSC: number = 26;
/** A value for an input device's `id.bustype`. */
export const BUS_ATARI: number = 27;
/** A value for an input device's `id.bustype`. */
export const BUS_SPI: number = 28;
/** A value for an input device's `id.bustype`. */
export const BUS_RMI: number = 29;
/** A value for an input device's `id.bustype`. */
export const BUS_CEC: number = 30;
/** A value for an input device's `id.bustype`. */
export const BUS_INTEL_ISHTP: number = 31;
/** A value for an input device's `id.bustype`. */
export const BUS_AMD_SFH: number = 32;
