/* An ioctl's number: its direction, size, type and index. */
#ifndef _LINUX_IOCTL_H
#define _LINUX_IOCTL_H

#define _IOC_NRBITS	8
#define _IOC_TYPEBITS	8
#define _IOC_SIZEBITS	14
#define _IOC_DIRBITS	2
#define _IOC_NRMASK	0xff
#define _IOC_TYPEMASK	0xff
#define _IOC_SIZEMASK	0x3fff
#define _IOC_DIRMASK	0x3
#define _IOC_NRSHIFT	0
#define _IOC_TYPESHIFT	8
#define _IOC_SIZESHIFT	16
#define _IOC_DIRSHIFT	30
#define _IOC_NONE	0U
#define _IOC_WRITE	1U
#define _IOC_READ	2U

#define _IOC(dir, type, nr, size) \
	((dir) << _IOC_DIRSHIFT | (size) << _IOC_SIZESHIFT | (type) << _IOC_TYPESHIFT | (nr))
#define _IOC_TYPECHECK(t) sizeof(t)

#define _IO(type, nr) _IOC(_IOC_NONE, type, nr, 0)
#define _IOR(type, nr, argtype) _IOC(_IOC_READ, type, nr, _IOC_TYPECHECK(argtype))
#define _IOW(type, nr, argtype) _IOC(_IOC_WRITE, type, nr, _IOC_TYPECHECK(argtype))
#define _IOWR(type, nr, argtype) _IOC(_IOC_READ | _IOC_WRITE, type, nr, _IOC_TYPECHECK(argtype))

#define _IOC_DIR(cmd) ((cmd) >> _IOC_DIRSHIFT & _IOC_DIRMASK)
#define _IOC_SIZE(cmd) ((cmd) >> _IOC_SIZESHIFT & _IOC_SIZEMASK)
#define _IOC_TYPE(cmd) ((cmd) >> _IOC_TYPESHIFT & _IOC_TYPEMASK)
#define _IOC_NR(cmd) ((cmd) & _IOC_NRMASK)

#endif
