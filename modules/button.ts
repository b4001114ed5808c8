// A button on GPIO 17 that toggles an LED on GPIO 4, split into a top half and a bottom half.
// The interrupt handler cannot sleep, so all that it does is restart a short delay. Once the
// contacts have stopped bouncing, delayed work reads the level and does the rest.
//
//   kmod modprobe button
//   kmod gpio set 17 1; kmod gpio set 17 0; kmod gpio set 17 1
//   kmod sleep 100ms; kmod gpio get 4; kmod dmesg
//   kmod cat /proc/interrupts
import {
  cancel_delayed_work_sync,
  DECLARE_DELAYED_WORK,
  defineModule,
  free_irq,
  GPIOF_IN,
  GPIOF_OUT_INIT_LOW,
  gpio_free,
  gpio_get_value_cansleep,
  gpio_request_one,
  gpio_set_value,
  gpio_set_value_cansleep,
  gpio_to_irq,
  IRQ_HANDLED,
  IRQF_TRIGGER_FALLING,
  IRQF_TRIGGER_RISING,
  type irqreturn_t,
  mod_delayed_work,
  module_param,
  msecs_to_jiffies,
  pr_info,
  request_irq,
  system_wq,
  uint,
} from "kmod";

const BUTTON = 17;
const LED = 4;

const debounce_ms = module_param(uint, 20, 0o644, "How long the button must be still");

// Only the work item touches these, and it never runs twice at a time, so they need no lock.
let pressed = false;
let presses = 0;

function settled(): void {
  const level = gpio_get_value_cansleep(BUTTON) !== 0;
  if (level === pressed) return;
  pressed = level;
  if (!pressed) return;
  presses++;
  gpio_set_value_cansleep(LED, presses % 2);
  pr_info("press %d\n", presses);
}
const debounce = DECLARE_DELAYED_WORK(settled);

function edge(): irqreturn_t {
  mod_delayed_work(system_wq, debounce, msecs_to_jiffies(debounce_ms.value));
  return IRQ_HANDLED;
}

function watchButton(): number {
  let error = gpio_request_one(BUTTON, GPIOF_IN, "button");
  if (error) return error;
  const edges = IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING;
  error = request_irq(gpio_to_irq(BUTTON), edge, edges, "button", null);
  if (error) gpio_free(BUTTON);
  return error;
}

export default defineModule({
  name: "button",
  license: "GPL",
  description: "A debounced button that toggles an LED",
  pr_fmt: "button: ",
  params: { debounce_ms },

  init() {
    let error = gpio_request_one(LED, GPIOF_OUT_INIT_LOW, "led");
    if (error) return error;
    error = watchButton();
    if (error) gpio_free(LED);
    return error;
  },

  // The handler goes first: until then it could queue the work again.
  exit() {
    free_irq(gpio_to_irq(BUTTON), null);
    cancel_delayed_work_sync(debounce);
    gpio_set_value(LED, 0);
    gpio_free(BUTTON);
    gpio_free(LED);
  },
});
