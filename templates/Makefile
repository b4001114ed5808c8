# Builds skeleton.ko for real Linux, which needs the kernel's headers. kmod does not use this file.
obj-m := skeleton.o

KDIR ?= /lib/modules/$(shell uname -r)/build

modules clean:
	$(MAKE) -C $(KDIR) M=$(CURDIR) $@

.PHONY: modules clean
