// Simulated hardware: a block of registers, for the driver in adder.ts to find.
//
//   kmod insmod modules/adder_chip.ts
import {
  cast,
  defineModule,
  type register_block,
  register_mmio_block,
  u32,
  unregister_mmio_block,
} from "kmod";
import {
  ADDER_ID,
  ADDER_INPUT,
  ADDER_MAGIC,
  ADDER_RESET,
  ADDER_SIZE,
  ADDER_START,
  ADDER_SUM,
} from "./adder_registers.ts";

let sum = 0;

const chip: register_block = {
  name: "adder",
  start: ADDER_START,
  size: ADDER_SIZE,
  read(offset) {
    if (offset === ADDER_ID) return ADDER_MAGIC;
    return offset === ADDER_SUM ? sum : 0;
  },
  write(offset, value) {
    if (offset === ADDER_INPUT) sum = cast(u32, sum + value);
    if (offset === ADDER_RESET) sum = 0;
  },
};

export default defineModule({
  name: "adder_chip",
  license: "GPL",
  description: "A simulated chip that adds",
  init: () => register_mmio_block(chip),
  exit: () => unregister_mmio_block(chip),
});
