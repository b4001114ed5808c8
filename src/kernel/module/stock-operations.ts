// The stock `set` and `get` of each type of parameter, for `module_param_cb`.
import { charp } from "../data/reference.ts";
import { bool, int, long, short, uint, ullong, ulong, ushort } from "../data/scalar.ts";
import { bint, byte, hexint, invbool, operationsFor } from "./parameter-types.ts";

/** Both operations of an `int` parameter. */
export const param_ops_int = operationsFor(int);
/** Parses an `int` into `kp.arg`, for use in a `set` of your own. Gives 0 or a negative errno. */
export const param_set_int = param_ops_int.set;
/** Shows the `int` at `kp.arg`. */
export const param_get_int = param_ops_int.get;

/** Both operations of a `uint` parameter. */
export const param_ops_uint = operationsFor(uint);
/** Parses a `uint` into `kp.arg`, for use in a `set` of your own. Gives 0 or a negative errno. */
export const param_set_uint = param_ops_uint.set;
/** Shows the `uint` at `kp.arg`. */
export const param_get_uint = param_ops_uint.get;

/** Both operations of a `long` parameter. */
export const param_ops_long = operationsFor(long);
/** Parses a `long` into `kp.arg`, for use in a `set` of your own. Gives 0 or a negative errno. */
export const param_set_long = param_ops_long.set;
/** Shows the `long` at `kp.arg`. */
export const param_get_long = param_ops_long.get;

/** Both operations of a `ulong` parameter. */
export const param_ops_ulong = operationsFor(ulong);
/** Parses a `ulong` into `kp.arg`, for use in a `set` of your own. Gives 0 or a negative errno. */
export const param_set_ulong = param_ops_ulong.set;
/** Shows the `ulong` at `kp.arg`. */
export const param_get_ulong = param_ops_ulong.get;

/** Both operations of a `ullong` parameter. */
export const param_ops_ullong = operationsFor(ullong);
/** Parses a `ullong` into `kp.arg`, for use in a `set` of your own. Gives 0 or a negative errno. */
export const param_set_ullong = param_ops_ullong.set;
/** Shows the `ullong` at `kp.arg`. */
export const param_get_ullong = param_ops_ullong.get;

/** Both operations of a `short` parameter. */
export const param_ops_short = operationsFor(short);
/** Parses a `short` into `kp.arg`, for use in a `set` of your own. Gives 0 or a negative errno. */
export const param_set_short = param_ops_short.set;
/** Shows the `short` at `kp.arg`. */
export const param_get_short = param_ops_short.get;

/** Both operations of a `ushort` parameter. */
export const param_ops_ushort = operationsFor(ushort);
/** Parses a `ushort` into `kp.arg`, for use in a `set` of your own. Gives 0 or a negative errno. */
export const param_set_ushort = param_ops_ushort.set;
/** Shows the `ushort` at `kp.arg`. */
export const param_get_ushort = param_ops_ushort.get;

/** Both operations of a `byte` parameter. */
export const param_ops_byte = operationsFor(byte);
/** Parses a `byte` into `kp.arg`, for use in a `set` of your own. Gives 0 or a negative errno. */
export const param_set_byte = param_ops_byte.set;
/** Shows the `byte` at `kp.arg`. */
export const param_get_byte = param_ops_byte.get;

/** Both operations of a `hexint` parameter. */
export const param_ops_hexint = operationsFor(hexint);
/** Parses a `hexint` into `kp.arg`, for use in a `set` of your own. Gives 0 or a negative errno. */
export const param_set_hexint = param_ops_hexint.set;
/** Shows the `hexint` at `kp.arg`. */
export const param_get_hexint = param_ops_hexint.get;

/** Both operations of a `bool` parameter. */
export const param_ops_bool = operationsFor(bool);
/** Parses a `bool` into `kp.arg`, for use in a `set` of your own. Gives 0 or a negative errno. */
export const param_set_bool = param_ops_bool.set;
/** Shows the `bool` at `kp.arg`. */
export const param_get_bool = param_ops_bool.get;

/** Both operations of an `invbool` parameter. */
export const param_ops_invbool = operationsFor(invbool);
/** Parses an `invbool` into `kp.arg`, for use in a `set` of your own. Gives 0 or a negative errno. */
export const param_set_invbool = param_ops_invbool.set;
/** Shows the `invbool` at `kp.arg`. */
export const param_get_invbool = param_ops_invbool.get;

/** Both operations of a `bint` parameter. */
export const param_ops_bint = operationsFor(bint);
/** Parses a `bint` into `kp.arg`, for use in a `set` of your own. Gives 0 or a negative errno. */
export const param_set_bint = param_ops_bint.set;
/** Shows the `bint` at `kp.arg`. */
export const param_get_bint = param_ops_bint.get;

/** Both operations of a `charp` parameter. */
export const param_ops_charp = operationsFor(charp);
/** Parses a `charp` into `kp.arg`, for use in a `set` of your own. Gives 0 or a negative errno. */
export const param_set_charp = param_ops_charp.set;
/** Shows the `charp` at `kp.arg`. */
export const param_get_charp = param_ops_charp.get;
