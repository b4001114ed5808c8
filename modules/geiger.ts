// A tasklet as the bottom half of an interrupt. The handler only counts a click. The tasklet
// runs soon after, with interrupts on, and deals with all the clicks that have come by then.
//
//   kmod modprobe geiger
//   kmod irq 64; kmod irq 64
//   kmod dmesg
import {
  ATOMIC_INIT,
  atomic_inc,
  atomic_xchg,
  DECLARE_TASKLET,
  defineModule,
  free_irq,
  IRQ_HANDLED,
  type irqreturn_t,
  module_param,
  pr_info,
  request_irq,
  tasklet_kill,
  tasklet_schedule,
  uint,
} from "kmod";

const irq = module_param(uint, 64, 0o444, "The counter's interrupt line");

const fresh = ATOMIC_INIT(0);
// A tasklet never runs on two CPUs at once, so what only it touches needs no lock.
let total = 0;

function tally(): void {
  total += atomic_xchg(fresh, 0);
  pr_info("%d so far\n", total);
}
const bottomHalf = DECLARE_TASKLET(tally);

function click(): irqreturn_t {
  atomic_inc(fresh);
  tasklet_schedule(bottomHalf);
  return IRQ_HANDLED;
}

export default defineModule({
  name: "geiger",
  license: "GPL",
  description: "Counts interrupts, with a tasklet as the bottom half",
  pr_fmt: "geiger: ",
  params: { irq },

  init() {
    return request_irq(irq.value, click, 0, "geiger", null);
  },

  // The handler goes first: until then it could schedule the tasklet again.
  exit() {
    free_irq(irq.value, null);
    tasklet_kill(bottomHalf);
  },
});
