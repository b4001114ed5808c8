// A real path may be any bytes, so the supervisor keeps one as bytes, one to a character.

export function textOf(bytes: string): string {
  return Buffer.from(bytes, "latin1").toString();
}

export function bytesOf(text: string): string {
  return Buffer.from(text).toString("latin1");
}
