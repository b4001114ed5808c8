// Writes words and bytes as a POSIX shell would have to be given them.

/** Left out when it is false or undefined. */
export type Word = string | number | false | undefined | readonly Word[];

/** Bytes, one to a character, as a word: text if they are printable, else through printf. */
export function bytesWord(bytes: string): string {
  return isPrintable(bytes) ? bytes : `${SUBSTITUTION}${printf(bytes)}`;
}

/** Marks a word that is a command to substitute. No real argument can hold a NUL. */
const SUBSTITUTION = "\0";

export function quote(word: string): string {
  if (word.startsWith(SUBSTITUTION)) return `"$(${word.slice(1)})"`;
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  if (word.includes("'") && !/["$`\\!]/.test(word)) return `"${word}"`;
  return `'${word.replaceAll("'", "'\\''")}'`;
}

function flatten(word: Word): string[] {
  if (word === false || word === undefined) return [];
  return typeof word === "object" ? word.flatMap(flatten) : [quote(String(word))];
}

export function commandLine(...words: Word[]): string {
  return flatten(["kmod", words]).join(" ");
}

/** `--name` for true, `--name VALUE` for a value, and nothing otherwise. */
export function option(name: string, value: string | number | boolean | undefined): Word {
  return value === true ? name : value !== false && value !== undefined && [name, value];
}

export function isPrintable(bytes: string): boolean {
  return /^[ -~]*$/.test(bytes);
}

function escapeForPrintf(character: string): string {
  if (character === "\n") return "\\n";
  if (character === "%") return "%%";
  return `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
}

/** A command that prints these bytes. */
export function printf(bytes: string): string {
  const first = bytes.charAt(0);
  if (bytes.length > 40 && /[\0\w]/.test(first) && bytes === first.repeat(bytes.length)) {
    const zeros = `head -c ${bytes.length} /dev/zero`;
    return first === "\0" ? zeros : `${zeros} | tr '\\0' ${first}`;
  }
  return `printf '${bytes.replace(/^-|[^ -~]|[%\\']/g, escapeForPrintf)}'`;
}
