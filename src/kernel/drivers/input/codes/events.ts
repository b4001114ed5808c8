// The types of input events, and the codes of all but keys, with the numbers of Linux's ABI.

/** A property of an input device, for `propbit`. */
export const INPUT_PROP_POINTER: number = 0;
/** A property of an input device, for `propbit`. */
export const INPUT_PROP_DIRECT: number = 1;
/** A property of an input device, for `propbit`. */
export const INPUT_PROP_BUTTONPAD: number = 2;
/** A property of an input device, for `propbit`. */
export const INPUT_PROP_SEMI_MT: number = 3;
/** A property of an input device, for `propbit`. */
export const INPUT_PROP_TOPBUTTONPAD: number = 4;
/** A property of an input device, for `propbit`. */
export const INPUT_PROP_POINTING_STICK: number = 5;
/** A property of an input device, for `propbit`. */
export const INPUT_PROP_ACCELEROMETER: number = 6;
/** The type of the events that divide the others into frames. */
export const EV_SYN: number = 0;
/** The event type of keys and buttons: 1 is a press, 0 a release and 2 a repeat. */
export const EV_KEY: number = 1;
/** The event type of movements, such as a mouse makes. */
export const EV_REL: number = 2;
/** The event type of positions, such as a joystick has. */
export const EV_ABS: number = 3;
/** The event type of what fits nowhere else, such as scan codes. */
export const EV_MSC: number = 4;
/** The event type of things with two lasting states, such as a lid. */
export const EV_SW: number = 5;
/** The event type of a device's lights. These events go to the driver too. */
export const EV_LED: number = 17;
/** The event type of a device's beeper. These events go to the driver too. */
export const EV_SND: number = 18;
/** In `evbit`, has the input core repeat a key that is held down. */
export const EV_REP: number = 20;
/** The event type of force feedback, which is not emulated beyond passing the events on. */
export const EV_FF: number = 21;
/** The event type of power management. */
export const EV_PWR: number = 22;
/** The event type of the state of a force-feedback effect. */
export const EV_FF_STATUS: number = 23;
/** Ends a frame: see `input_sync`. */
export const SYN_REPORT: number = 0;
/** Says that a device's configuration has changed. */
export const SYN_CONFIG: number = 1;
/** Ends one contact of a multi-touch frame. */
export const SYN_MT_REPORT: number = 2;
/** Tells a reader that its queue overflowed, and events were lost. */
export const SYN_DROPPED: number = 3;
/** A relative axis, for `EV_REL`. */
export const REL_X: number = 0;
/** A relative axis, for `EV_REL`. */
export const REL_Y: number = 1;
/** A relative axis, for `EV_REL`. */
export const REL_Z: number = 2;
/** A relative axis, for `EV_REL`. */
export const REL_RX: number = 3;
/** A relative axis, for `EV_REL`. */
export const REL_RY: number = 4;
/** A relative axis, for `EV_REL`. */
export const REL_RZ: number = 5;
/** A relative axis, for `EV_REL`. */
export const REL_HWHEEL: number = 6;
/** A relative axis, for `EV_REL`. */
export const REL_DIAL: number = 7;
/** A relative axis, for `EV_REL`. */
export const REL_WHEEL: number = 8;
/** A relative axis, for `EV_REL`. */
export const REL_MISC: number = 9;
/** A relative axis, for `EV_REL`. */
export const REL_RESERVED: number = 10;
/** A relative axis, for `EV_REL`. */
export const REL_WHEEL_HI_RES: number = 11;
/** A relative axis, for `EV_REL`. */
export const REL_HWHEEL_HI_RES: number = 12;
/** An absolute axis, for `EV_ABS`. */
export const ABS_X: number = 0;
/** An absolute axis, for `EV_ABS`. */
export const ABS_Y: number = 1;
/** An absolute axis, for `EV_ABS`. */
export const ABS_Z: number = 2;
/** An absolute axis, for `EV_ABS`. */
export const ABS_RX: number = 3;
/** An absolute axis, for `EV_ABS`. */
export const ABS_RY: number = 4;
/** An absolute axis, for `EV_ABS`. */
export const ABS_RZ: number = 5;
/** An absolute axis, for `EV_ABS`. */
export const ABS_THROTTLE: number = 6;
/** An absolute axis, for `EV_ABS`. */
export const ABS_RUDDER: number = 7;
/** An absolute axis, for `EV_ABS`. */
export const ABS_WHEEL: number = 8;
/** An absolute axis, for `EV_ABS`. */
export const ABS_GAS: number = 9;
/** An absolute axis, for `EV_ABS`. */
export const ABS_BRAKE: number = 10;
/** An absolute axis, for `EV_ABS`. */
export const ABS_HAT0X: number = 16;
/** An absolute axis, for `EV_ABS`. */
export const ABS_HAT0Y: number = 17;
/** An absolute axis, for `EV_ABS`. */
export const ABS_HAT1X: number = 18;
/** An absolute axis, for `EV_ABS`. */
export const ABS_HAT1Y: number = 19;
/** An absolute axis, for `EV_ABS`. */
export const ABS_HAT2X: number = 20;
/** An absolute axis, for `EV_ABS`. */
export const ABS_HAT2Y: number = 21;
/** An absolute axis, for `EV_ABS`. */
export const ABS_HAT3X: number = 22;
/** An absolute axis, for `EV_ABS`. */
export const ABS_HAT3Y: number = 23;
/** An absolute axis, for `EV_ABS`. */
export const ABS_PRESSURE: number = 24;
/** An absolute axis, for `EV_ABS`. */
export const ABS_DISTANCE: number = 25;
/** An absolute axis, for `EV_ABS`. */
export const ABS_TILT_X: number = 26;
/** An absolute axis, for `EV_ABS`. */
export const ABS_TILT_Y: number = 27;
/** An absolute axis, for `EV_ABS`. */
export const ABS_TOOL_WIDTH: number = 28;
/** An absolute axis, for `EV_ABS`. */
export const ABS_VOLUME: number = 32;
/** An absolute axis, for `EV_ABS`. */
export const ABS_PROFILE: number = 33;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MISC: number = 40;
/** An absolute axis, for `EV_ABS`. */
export const ABS_RESERVED: number = 46;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_SLOT: number = 47;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_TOUCH_MAJOR: number = 48;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_TOUCH_MINOR: number = 49;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_WIDTH_MAJOR: number = 50;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_WIDTH_MINOR: number = 51;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_ORIENTATION: number = 52;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_POSITION_X: number = 53;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_POSITION_Y: number = 54;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_TOOL_TYPE: number = 55;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_BLOB_ID: number = 56;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_TRACKING_ID: number = 57;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_PRESSURE: number = 58;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_DISTANCE: number = 59;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_TOOL_X: number = 60;
/** An absolute axis, for `EV_ABS`. */
export const ABS_MT_TOOL_Y: number = 61;
/** A switch, for `EV_SW`. */
export const SW_LID: number = 0;
/** A switch, for `EV_SW`. */
export const SW_TABLET_MODE: number = 1;
/** A switch, for `EV_SW`. */
export const SW_HEADPHONE_INSERT: number = 2;
/** A switch, for `EV_SW`. */
export const SW_RFKILL_ALL: number = 3;
/** A switch, for `EV_SW`. */
export const SW_MICROPHONE_INSERT: number = 4;
/** A switch, for `EV_SW`. */
export const SW_DOCK: number = 5;
/** A switch, for `EV_SW`. */
export const SW_LINEOUT_INSERT: number = 6;
/** A switch, for `EV_SW`. */
export const SW_JACK_PHYSICAL_INSERT: number = 7;
/** A switch, for `EV_SW`. */
export const SW_VIDEOOUT_INSERT: number = 8;
/** A switch, for `EV_SW`. */
export const SW_CAMERA_LENS_COVER: number = 9;
/** A switch, for `EV_SW`. */
export const SW_KEYPAD_SLIDE: number = 10;
/** A switch, for `EV_SW`. */
export const SW_FRONT_PROXIMITY: number = 11;
/** A switch, for `EV_SW`. */
export const SW_ROTATE_LOCK: number = 12;
/** A switch, for `EV_SW`. */
export const SW_LINEIN_INSERT: number = 13;
/** A switch, for `EV_SW`. */
export const SW_MUTE_DEVICE: number = 14;
/** A switch, for `EV_SW`. */
export const SW_PEN_INSERTED: number = 15;
/** A switch, for `EV_SW`. */
export const SW_MACHINE_COVER: number = 16;
/** A code for `EV_MSC`. */
export const MSC_SERIAL: number = 0;
/** A code for `EV_MSC`. */
export const MSC_PULSELED: number = 1;
/** A code for `EV_MSC`. */
export const MSC_GESTURE: number = 2;
/** A code for `EV_MSC`. */
export const MSC_RAW: number = 3;
/** A code for `EV_MSC`. */
export const MSC_SCAN: number = 4;
/** A code for `EV_MSC`. */
export const MSC_TIMESTAMP: number = 5;
/** A light, for `EV_LED`. */
export const LED_NUML: number = 0;
/** A light, for `EV_LED`. */
export const LED_CAPSL: number = 1;
/** A light, for `EV_LED`. */
export const LED_SCROLLL: number = 2;
/** A light, for `EV_LED`. */
export const LED_COMPOSE: number = 3;
/** A light, for `EV_LED`. */
export const LED_KANA: number = 4;
/** A light, for `EV_LED`. */
export const LED_SLEEP: number = 5;
/** A light, for `EV_LED`. */
export const LED_SUSPEND: number = 6;
/** A light, for `EV_LED`. */
export const LED_MUTE: number = 7;
/** A light, for `EV_LED`. */
export const LED_MISC: number = 8;
/** A light, for `EV_LED`. */
export const LED_MAIL: number = 9;
/** A light, for `EV_LED`. */
export const LED_CHARGING: number = 10;
/** The index in `rep` of the milliseconds before a key repeats. */
export const REP_DELAY: number = 0;
/** The index in `rep` of the milliseconds between repeats. */
export const REP_PERIOD: number = 1;
/** A sound, for `EV_SND`. */
export const SND_CLICK: number = 0;
/** A sound, for `EV_SND`. */
export const SND_BELL: number = 1;
/** A sound, for `EV_SND`. */
export const SND_TONE: number = 2;
