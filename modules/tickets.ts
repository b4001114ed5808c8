// A library module: it exports a function, which ticket_user.ts imports.
//
//   kmod modprobe ticket_user
//   kmod lsmod
import {
  ATOMIC_INIT,
  atomic_fetch_inc,
  defineModule,
  EXPORT_SYMBOL_GPL,
  int,
  module_param,
} from "kmod";

const first = module_param(int, 1, 0o444, "The number on the first ticket");
const issued = ATOMIC_INIT(0);

export const take_ticket = EXPORT_SYMBOL_GPL((): number => first.value + atomic_fetch_inc(issued));

export default defineModule({
  name: "tickets",
  license: "GPL",
  description: "Hands out numbers to other modules",
  params: { first },
});
