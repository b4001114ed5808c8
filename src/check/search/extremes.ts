// An offset and a length may each be within bounds while their sum is not. Probes vary one number
// at a time, so this puts together the largest that the module has taken in each place.
import type { Command } from "../../user/command.ts";

const NUMBER = /\d+/g;

interface Form {
  /** The same for commands that differ only in their numbers. */
  readonly key: string;
  readonly numbers: readonly number[];
  with(numbers: readonly number[]): Command;
}

function formOf(command: Command): Form | undefined {
  if (command.verb === "write") {
    const { file, data } = command;
    return {
      key: `${file} ${data.replace(NUMBER, "#")}`,
      numbers: data.match(NUMBER)?.map(Number) ?? [],
      with(numbers) {
        let next = 0;
        return { ...command, data: data.replace(NUMBER, () => String(numbers[next++])) };
      },
    };
  }
  if (command.verb !== "ioctl" || !Array.isArray(command.argument)) return undefined;
  const fields = command.argument;
  const unsigned = fields.filter(({ type }) => type.startsWith("u"));
  return {
    key: `${command.file} ${command.request} ${fields.map(({ type }) => type)}`,
    numbers: unsigned.map(({ value }) => Number(value)),
    with: (numbers) => ({
      ...command,
      argument: fields.map((field) => {
        const number = numbers[unsigned.indexOf(field)];
        return number === undefined ? field : { ...field, value: String(number) };
      }),
    }),
  };
}

export class Extremes {
  private readonly largest = new Map<string, readonly number[]>();

  /** Takes a command that has worked. If it sets a record, gives one that holds all the records. */
  raise(command: Command): Command[] {
    const form = formOf(command);
    if (!form || form.numbers.length < 2 || !form.numbers.every(Number.isSafeInteger)) return [];
    const before = this.largest.get(form.key) ?? form.numbers;
    const after = form.numbers.map((number, i) => Math.max(number, before[i] as number));
    this.largest.set(form.key, after);
    return after.some((number, i) => number > (before[i] as number)) ? [form.with(after)] : [];
  }
}
