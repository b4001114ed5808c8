// Control flow. C's branches and loops become JavaScript's own, unless they hold a label.
//
// JavaScript has no `goto`, so a function with labels runs inside `$go: for (;;) switch ($pc)`,
// where a label is a `case`. A case cannot be nested, so whatever holds a label is flattened into
// jumps too. That is known only once it has been written, so its brackets are filled in afterwards.

/** A loop or a block that code can leave early. */
export interface Region {
  /** The parts that are to hold a jump to its end. */
  readonly exits: number[];
}

export class Flow {
  private readonly parts: string[] = [];
  private targets = 0;
  private labels = 0;
  private regions = 0;

  add(statement: string): void {
    this.parts.push(`${statement};`);
  }

  /** A place to jump to, which `mark` puts somewhere. */
  target(): number {
    return ++this.targets;
  }

  mark(target: number): void {
    this.labels++;
    this.parts.push(caseOf(target));
  }

  when(test: string, whenTrue: () => void, whenFalse?: () => void): void {
    const before = this.labels;
    const open = this.gap();
    whenTrue();
    const middle = this.gap();
    whenFalse?.();
    if (this.labels === before) {
      this.parts[open] = `if(${test}){`;
      this.parts[middle] = whenFalse ? "}else{" : "";
      this.parts.push("}");
      return;
    }
    const [otherwise, end] = [this.target(), this.target()];
    this.parts[open] = `if(!(${test}))${jumpTo(otherwise)}`;
    this.parts[middle] = jumpTo(end) + caseOf(otherwise);
    this.parts.push(caseOf(end));
  }

  block(write: (region: Region) => void): void {
    this.region(false, write);
  }

  /** Repeats until something leaves it. */
  loop(write: (region: Region) => void): void {
    this.region(true, write);
  }

  leave(region: Region): void {
    region.exits.push(this.gap());
  }

  toString(): string {
    const code = this.parts.join("\n");
    return this.labels > 0 ? `var $pc=0;$go:for(;;){switch($pc){case 0:${code}}break}` : code;
  }

  private region(repeats: boolean, write: (region: Region) => void): void {
    const before = this.labels;
    const open = this.gap();
    const region: Region = { exits: [] };
    write(region);
    if (this.labels === before) {
      const name = `$region${this.regions++}`;
      this.parts[open] = `${name}:${repeats ? "for(;;)" : ""}{`;
      for (const exit of region.exits) this.parts[exit] = `break ${name};`;
      this.parts.push("}");
      return;
    }
    const [start, end] = [this.target(), this.target()];
    this.parts[open] = caseOf(start);
    for (const exit of region.exits) this.parts[exit] = jumpTo(end);
    this.parts.push((repeats ? jumpTo(start) : "") + caseOf(end));
  }

  private gap(): number {
    return this.parts.push("") - 1;
  }
}

function caseOf(target: number): string {
  return `case ${target}:`;
}

export function jumpTo(target: number): string {
  return `{$pc=${target};continue $go}`;
}
