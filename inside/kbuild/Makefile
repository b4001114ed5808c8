# What `make -C /lib/modules/$(uname -r)/build M=$PWD` finds inside `kmod enter`.
M ?= $(or $(KBUILD_EXTMOD),$(SUBDIRS))
export M KBUILD_EXTRA_SYMBOLS KBUILD_MODPOST_WARN INSTALL_MOD_DIR

kmod := NODE_EXTRA_CA_CERTS= "$$KMOD_NODE" ../../bin/kmod
quiet := $(if $(findstring s,$(firstword -$(MAKEFLAGS))),--quiet)
folder = $(if $(M),"$$M",$(error kmod builds only modules: say where yours is, with M=$$PWD))

.PHONY: modules all clean modules_install kernelrelease kernelversion help
.NOTPARALLEL:

modules all:
	@$(kmod) build $(quiet) $(if $(KMOD_LINUX),--linux "$(KMOD_LINUX)") $(folder)

%.ko: modules ;

clean:
	@$(kmod) build --clean $(quiet) $(folder)

modules_install:
	@$(kmod) build --install $(quiet) $(folder)

kernelrelease kernelversion:
	@uname -r

help:
	@echo "Targets, each with M=FOLDER: modules (the default), modules_install and clean."
