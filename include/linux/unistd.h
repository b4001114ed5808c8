/* The numbers of system calls. */
#ifndef _LINUX_UNISTD_H
#define _LINUX_UNISTD_H

#define __NR_read		0
#define __NR_write		1
#define __NR_open		2
#define __NR_close		3
#define __NR_poll		7
#define __NR_lseek		8
#define __NR_mmap		9
#define __NR_munmap		11
#define __NR_ioctl		16
#define __NR_pread64		17
#define __NR_pwrite64		18
#define __NR_execve		59
#define __NR_unlink		87
#define __NR_delete_module	176
#define __NR_openat		257
#define __NR_mknodat		259
#define __NR_finit_module	313

#define NR_syscalls	463

#endif
