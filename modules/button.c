/*
 * A button on GPIO 17 that toggles an LED on GPIO 4, split into a top half and a bottom half.
 * The interrupt handler cannot sleep, so all that it does is restart a short delay. Once the
 * contacts have stopped bouncing, delayed work reads the level and does the rest.
 *
 *   kmod insmod modules/button.c
 *   kmod gpio set 17 1; kmod gpio set 17 0; kmod gpio set 17 1
 *   kmod sleep 100ms; kmod gpio get 4; kmod dmesg
 *   kmod cat /proc/interrupts
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/gpio.h>
#include <linux/interrupt.h>
#include <linux/module.h>
#include <linux/workqueue.h>

#define BUTTON 17
#define LED 4

static unsigned int debounce_ms = 20;
module_param(debounce_ms, uint, 0644);
MODULE_PARM_DESC(debounce_ms, "How long the button must be still");

/* Only the work item touches these, and it never runs twice at a time, so they need no lock. */
static bool pressed;
static int presses;

static void settled(struct work_struct *work)
{
	bool level = gpio_get_value_cansleep(BUTTON);

	if (level == pressed)
		return;
	pressed = level;
	if (!pressed)
		return;
	presses++;
	gpio_set_value_cansleep(LED, presses % 2);
	pr_info("press %d\n", presses);
}
static DECLARE_DELAYED_WORK(debounce, settled);

static irqreturn_t edge(int irq, void *data)
{
	mod_delayed_work(system_wq, &debounce, msecs_to_jiffies(READ_ONCE(debounce_ms)));
	return IRQ_HANDLED;
}

static int __init button_init(void)
{
	int error = gpio_request_one(LED, GPIOF_OUT_INIT_LOW, "led");

	if (error)
		return error;
	error = gpio_request_one(BUTTON, GPIOF_IN, "button");
	if (error)
		goto free_led;
	error = request_irq(gpio_to_irq(BUTTON), edge, IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING,
			    "button", NULL);
	if (error)
		goto free_button;
	return 0;

free_button:
	gpio_free(BUTTON);
free_led:
	gpio_free(LED);
	return error;
}

/* The handler goes first: until then it could queue the work again. */
static void __exit button_exit(void)
{
	free_irq(gpio_to_irq(BUTTON), NULL);
	cancel_delayed_work_sync(&debounce);
	gpio_set_value(LED, 0);
	gpio_free(BUTTON);
	gpio_free(LED);
}

module_init(button_init);
module_exit(button_exit);
MODULE_LICENSE("GPL");
MODULE_DESCRIPTION("A debounced button that toggles an LED");
