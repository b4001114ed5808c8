// How one conversion of a format lays out its field.

/** What stands between a `%` and its conversion letter. */
export interface Field {
  /** Any of `-+ #0`. */
  readonly flags: string;
  /** -1 when there is none, as for `precision`. */
  readonly width: number;
  readonly precision: number;
}

export function pad(text: string, { flags, width }: Field): string {
  return flags.includes("-") ? text.padEnd(width) : text.padStart(width);
}

export function padString(text: string, field: Field): string {
  return pad(field.precision < 0 ? text : text.slice(0, field.precision), field);
}

/** Unlike the C library's, it gives "0x0" for `%#x`, "0" for `%.0d`, and zero-pads with a precision. */
export function formatNumber(
  value: number | bigint,
  base: number,
  signed: boolean,
  field: Field,
): string {
  const { flags, width, precision } = field;
  const digits = (value < 0 ? -value : value).toString(base).padStart(precision, "0");
  let prefix = "";
  if (value < 0) prefix = "-";
  else if (signed && flags.includes("+")) prefix = "+";
  else if (signed && flags.includes(" ")) prefix = " ";
  if (flags.includes("#") && base === 16) prefix += "0x";
  if (flags.includes("#") && base === 8 && Number(value) !== 0) prefix += "0";
  const zeroPadded = flags.includes("0") && !flags.includes("-");
  return pad(prefix + (zeroPadded ? digits.padStart(width - prefix.length, "0") : digits), field);
}

export function hexByte(byte: number): string {
  return byte.toString(16).padStart(2, "0");
}
