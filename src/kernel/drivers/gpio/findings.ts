import { defineFinding } from "../../core/finding.ts";

export const BAD_GPIO_FREE = defineFinding({
  kind: "bad-gpio-free",
  severity: "error",
  summary: "A GPIO was freed that had not been requested, or that another module had.",
  linux: "Linux would drop a reference that nobody took, or take the line from its owner.",
  help: "Free each GPIO once, and only if its request succeeded.",
  wrong: 'if (gpio_request(LED, "led")) gpio_free(LED);',
  right: 'if (gpio_request(LED, "led")) return -EBUSY;',
});
