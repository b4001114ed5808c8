/* Input devices. */
#ifndef _LINUX_INPUT_H
#define _LINUX_INPUT_H

#include <linux/device.h>
#include <linux/input-event-codes.h>
#include <linux/mod_devicetable.h>

#define EV_VERSION	0x10001

#define EVIOCGVERSION	0x80044501UL
#define EVIOCGID	0x80084502UL
#define EVIOCGREP	0x80084503UL
#define EVIOCSREP	0x40084503UL
#define EVIOCGKEYCODE	0x80084504UL
#define EVIOCSKEYCODE	0x40084504UL
#define EVIOCGEFFECTS	0x80044584UL
#define EVIOCGRAB	0x40044590UL
#define EVIOCREVOKE	0x40044591UL
#define EVIOCSCLOCKID	0x400445a0UL

#define __EVIOC_GET(nr, length)	_IOC(_IOC_READ, 'E', nr, length)
#define EVIOCGNAME(length)	__EVIOC_GET(0x06, length)
#define EVIOCGPHYS(length)	__EVIOC_GET(0x07, length)
#define EVIOCGUNIQ(length)	__EVIOC_GET(0x08, length)
#define EVIOCGPROP(length)	__EVIOC_GET(0x09, length)
#define EVIOCGKEY(length)	__EVIOC_GET(0x18, length)
#define EVIOCGLED(length)	__EVIOC_GET(0x19, length)
#define EVIOCGSND(length)	__EVIOC_GET(0x1a, length)
#define EVIOCGSW(length)	__EVIOC_GET(0x1b, length)
#define EVIOCGBIT(type, length)	__EVIOC_GET(0x20 + (type), length)
#define EVIOCGABS(axis)		_IOR('E', 0x40 + (axis), struct input_absinfo)
#define EVIOCSABS(axis)		_IOW('E', 0xc0 + (axis), struct input_absinfo)

#define BUS_PCI		0x1
#define BUS_ISAPNP	0x2
#define BUS_USB		0x3
#define BUS_HIL		0x4
#define BUS_BLUETOOTH	0x5
#define BUS_VIRTUAL	0x6
#define BUS_ISA		0x10
#define BUS_I8042	0x11
#define BUS_XTKBD	0x12
#define BUS_RS232	0x13
#define BUS_GAMEPORT	0x14
#define BUS_PARPORT	0x15
#define BUS_AMIGA	0x16
#define BUS_ADB		0x17
#define BUS_I2C		0x18
#define BUS_HOST	0x19
#define BUS_GSC		0x1a
#define BUS_ATARI	0x1b
#define BUS_SPI		0x1c
#define BUS_RMI		0x1d
#define BUS_CEC		0x1e
#define BUS_INTEL_ISHTP	0x1f
#define BUS_AMD_SFH	0x20

struct input_id {
	__u16 bustype;
	__u16 vendor;
	__u16 product;
	__u16 version;
};

struct input_absinfo {
	__s32 value;
	__s32 minimum;
	__s32 maximum;
	__s32 fuzz;
	__s32 flat;
	__s32 resolution;
};

struct input_dev {
	const char *name;
	const char *phys;
	const char *uniq;
	struct input_id id;
	unsigned long propbit[1];
	unsigned long evbit[1];
	unsigned long keybit[12];
	unsigned long relbit[1];
	unsigned long absbit[1];
	unsigned long mscbit[1];
	unsigned long ledbit[1];
	unsigned long sndbit[1];
	unsigned long ffbit[2];
	unsigned long swbit[1];
	unsigned int hint_events_per_packet;
	unsigned int keycodemax;
	unsigned int keycodesize;
	void *keycode;
	struct timer_list timer;
	int rep[2];
	struct input_absinfo *absinfo;
	unsigned long key[12];
	unsigned long led[1];
	unsigned long snd[1];
	unsigned long sw[1];
	int (*open)(struct input_dev *dev);
	void (*close)(struct input_dev *dev);
	int (*flush)(struct input_dev *dev, struct file *file);
	int (*event)(struct input_dev *dev, unsigned int type, unsigned int code, int value);
	spinlock_t event_lock;
	unsigned int users;
	struct device dev;
};

__must_check struct input_dev *input_allocate_device(void);
__must_check struct input_dev *devm_input_allocate_device(struct device *);
void input_free_device(struct input_dev *dev);
struct input_dev *input_get_device(struct input_dev *dev);
void input_put_device(struct input_dev *dev);
void *input_get_drvdata(struct input_dev *dev);
void input_set_drvdata(struct input_dev *dev, void *data);
__must_check int input_register_device(struct input_dev *);
void input_unregister_device(struct input_dev *);
int input_setup_polling(struct input_dev *dev, void (*poll_fn)(struct input_dev *dev));
void input_set_poll_interval(struct input_dev *dev, unsigned int interval);
int input_get_poll_interval(struct input_dev *dev);
void input_set_timestamp(struct input_dev *dev, ktime_t timestamp);
void input_event(struct input_dev *dev, unsigned int type, unsigned int code, int value);
void input_report_key(struct input_dev *dev, unsigned int code, int value);
void input_report_rel(struct input_dev *dev, unsigned int code, int value);
void input_report_abs(struct input_dev *dev, unsigned int code, int value);
void input_report_switch(struct input_dev *dev, unsigned int code, int value);
void input_sync(struct input_dev *dev);
void input_mt_sync(struct input_dev *dev);
void input_set_capability(struct input_dev *dev, unsigned int type, unsigned int code);
void input_alloc_absinfo(struct input_dev *dev);
void input_set_abs_params(struct input_dev *dev, unsigned int axis, int min, int max, int fuzz,
			  int flat);
int input_abs_get_val(struct input_dev *dev, unsigned int axis);
void input_abs_set_val(struct input_dev *dev, unsigned int axis, int val);
int input_abs_get_min(struct input_dev *dev, unsigned int axis);
void input_abs_set_min(struct input_dev *dev, unsigned int axis, int val);
int input_abs_get_max(struct input_dev *dev, unsigned int axis);
void input_abs_set_max(struct input_dev *dev, unsigned int axis, int val);
int input_abs_get_fuzz(struct input_dev *dev, unsigned int axis);
void input_abs_set_fuzz(struct input_dev *dev, unsigned int axis, int val);
int input_abs_get_flat(struct input_dev *dev, unsigned int axis);
void input_abs_set_flat(struct input_dev *dev, unsigned int axis, int val);
int input_abs_get_res(struct input_dev *dev, unsigned int axis);
void input_abs_set_res(struct input_dev *dev, unsigned int axis, int val);
void input_enable_softrepeat(struct input_dev *dev, int delay, int period);

#define to_input_dev(base)	container_of(base, struct input_dev, dev)

#endif
