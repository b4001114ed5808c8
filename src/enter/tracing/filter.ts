// The seccomp filter that picks the calls which stop for the supervisor. With no supervisor, such a
// call fails with ENOSYS, so none ever falls through to the real files.
import { ENOSYS } from "../../kernel/core/errno.ts";
import { architecture, numberOf } from "./architecture.ts";
import { type CallName, FIRST_UNKNOWN } from "./numbers.ts";

const LOAD = 0x20;
const JUMP_IF_EQUAL = 0x15;
const JUMP_IF_AT_LEAST = 0x35;
const RETURN = 0x06;
/** Offsets in `struct seccomp_data`. */
const NUMBER = 0;
const ARCHITECTURE = 4;
const ALLOW = 0x7fff0000;
const TRACE = 0x7ff00000;
const FAIL = 0x00050000;

type Instruction = [code: number, ifTrue: number, ifFalse: number, operand: number];

function returning(verdict: number): Instruction {
  return [RETURN, 0, 0, verdict];
}

/** A BPF program. Each call in `answered` gets that errno with no stop, and an errno of 0 is success. */
export function buildFilter(
  traced: readonly CallName[],
  answered: ReadonlyMap<CallName, number>,
): Buffer {
  const rule = (name: CallName, verdict: number): Instruction[] => {
    const number = numberOf(name);
    return number === undefined ? [] : [[JUMP_IF_EQUAL, 0, 1, number], returning(verdict)];
  };
  const program: Instruction[] = [
    // A 32-bit program numbers its calls otherwise.
    [LOAD, 0, 0, ARCHITECTURE],
    [JUMP_IF_EQUAL, 1, 0, architecture.audit],
    returning(FAIL | ENOSYS),
    [LOAD, 0, 0, NUMBER],
    [JUMP_IF_AT_LEAST, 0, 1, FIRST_UNKNOWN],
    returning(FAIL | ENOSYS),
    ...[...answered].flatMap(([name, errno]) => rule(name, FAIL | errno)),
    ...traced.flatMap((name) => rule(name, TRACE)),
    returning(ALLOW),
  ];
  const bytes = Buffer.alloc(8 * program.length);
  for (const [index, [code, ifTrue, ifFalse, operand]] of program.entries()) {
    bytes.writeUInt16LE(code, 8 * index);
    bytes.set([ifTrue, ifFalse], 8 * index + 2);
    bytes.writeUInt32LE(operand, 8 * index + 4);
  }
  return bytes;
}
