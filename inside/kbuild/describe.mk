# Reads one folder's Kbuild file or Makefile, and writes what it asks for to descriptor 3, as words
# that each end in a NUL. The shell splits the flags, as it would for the compiler.
src := $(obj)
srctree := /usr/src/linux-headers-$(KERNELRELEASE)
objtree := $(srctree)
ARCH ?= x86
VERSION := $(word 1,$(subst ., ,$(KERNELRELEASE)))
PATCHLEVEL := $(word 2,$(subst ., ,$(KERNELRELEASE)))
KERNELVERSION := $(KERNELRELEASE)
comma := ,
cc-option = $(1)
cc-disable-warning = -Wno-$(strip $(1))

include $(or $(wildcard $(obj)/Kbuild),$(obj)/Makefile)

kmod-parts = $(or $(strip $($(1:.o=-objs)) $($(1:.o=-y)) $($(1:.o=-m))),$(1))
kmod-flags = $(filter-out $(CFLAGS_REMOVE_$(1)) $(ccflags-remove-y),$(KCPPFLAGS) $(KCFLAGS) \
  $(KBUILD_CFLAGS) $(KBUILD_CPPFLAGS) $(subdir-ccflags-y) $(ccflags-y) $(EXTRA_CFLAGS)) \
  $(CFLAGS_$(1)) $(CFLAGS_MODULE)
kmod-say := printf '%s\0' >&3

.PHONY: kmod-describe
kmod-describe:
	@$(foreach module,$(filter %.o,$(obj-m)),$(kmod-say) @module $(module); \
	  $(foreach part,$(call kmod-parts,$(module)),$(kmod-say) @part $(part) $(call kmod-flags,$(part));))
	@$(kmod-say) @folders $(filter %/,$(obj-m) $(obj-y))
	@$(kmod-say) @inherited $(subdir-ccflags-y)
	@$(kmod-say) @symbols $(KBUILD_EXTRA_SYMBOLS)
