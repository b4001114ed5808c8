// The smallest and the largest number that the module has taken in each place. Probes vary one
// number at a time, but an offset and a length may each be within bounds while their sum is not.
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
  if (command.verb !== "ioctl" || command.argument === undefined) return undefined;
  if (!Array.isArray(command.argument)) {
    return {
      key: `${command.file} ${command.request}`,
      numbers: [Number(command.argument)],
      with: ([argument]) => ({ ...command, argument }),
    };
  }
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

/** Of one command, the forms with the smallest and the largest numbers that have worked. */
export interface Range {
  readonly lowest: Command;
  readonly highest: Command;
}

export class Extremes {
  private readonly known = new Map<string, { form: Form; low: number[]; high: number[] }>();

  get ranges(): Range[] {
    return [...this.known.values()]
      .filter(({ low, high }) => low.some((number, i) => number !== high[i]))
      .map(({ form, low, high }) => ({ lowest: form.with(low), highest: form.with(high) }));
  }

  /** Takes a command that has worked. If it sets a record, gives one that holds all the records. */
  note(command: Command): Command[] {
    const form = formOf(command);
    if (!form?.numbers.length || !form.numbers.every(Number.isSafeInteger)) return [];
    const { key, numbers } = form;
    const before = this.known.get(key) ?? { low: numbers, high: numbers };
    const low = numbers.map((number, i) => Math.min(number, before.low[i] as number));
    const high = numbers.map((number, i) => Math.max(number, before.high[i] as number));
    this.known.set(key, { form, low, high });
    const record = high.some((number, i) => number !== before.high[i]);
    return record && numbers.length > 1 ? [form.with(high)] : [];
  }
}
