// Second names for codes. They are kept apart so that each code is printed by one name.

/** The same code as `KEY_HANGEUL`. */
export const KEY_HANGUEL: number = 122;
/** The same code as `KEY_COFFEE`. */
export const KEY_SCREENLOCK: number = 152;
/** The same code as `KEY_ROTATE_DISPLAY`. */
export const KEY_DIRECTION: number = 153;
/** The same code as `KEY_ALL_APPLICATIONS`. */
export const KEY_DASHBOARD: number = 204;
/** The same code as `KEY_BRIGHTNESS_AUTO`. */
export const KEY_BRIGHTNESS_ZERO: number = 244;
/** The same code as `KEY_WWAN`. */
export const KEY_WIMAX: number = 246;
/** The same code as `BTN_0`. */
export const BTN_MISC: number = 0x100;
/** The same code as `BTN_LEFT`. */
export const BTN_MOUSE: number = 0x110;
/** The same code as `BTN_TRIGGER`. */
export const BTN_JOYSTICK: number = 0x120;
/** The same code as `BTN_SOUTH`. */
export const BTN_GAMEPAD: number = 0x130;
/** The same code as `BTN_SOUTH`. */
export const BTN_A: number = 0x130;
/** The same code as `BTN_EAST`. */
export const BTN_B: number = 0x131;
/** The same code as `BTN_NORTH`. */
export const BTN_X: number = 0x133;
/** The same code as `BTN_WEST`. */
export const BTN_Y: number = 0x134;
/** The same code as `BTN_TOOL_PEN`. */
export const BTN_DIGI: number = 0x140;
/** The same code as `BTN_GEAR_DOWN`. */
export const BTN_WHEEL: number = 0x150;
/** The same code as `KEY_FULL_SCREEN`. */
export const KEY_ZOOM: number = 0x174;
/** The same code as `KEY_ASPECT_RATIO`. */
export const KEY_SCREEN: number = 0x177;
/** The same code as `KEY_DISPLAYTOGGLE`. */
export const KEY_BRIGHTNESS_TOGGLE: number = 0x1af;
/** The same code as `BTN_TRIGGER_HAPPY1`. */
export const BTN_TRIGGER_HAPPY: number = 0x2c0;
/** The same code as `KEY_MUTE`. */
export const KEY_MIN_INTERESTING: number = 113;
/** The same code as `SW_RFKILL_ALL`. */
export const SW_RADIO: number = 3;
