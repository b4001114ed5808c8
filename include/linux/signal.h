/* Signal numbers, and sets of them. */
#ifndef _LINUX_SIGNAL_H
#define _LINUX_SIGNAL_H

#include <linux/bitops.h>
#include <linux/list.h>
#include <linux/string.h>

#define _NSIG_WORDS	1

#define SIGHUP		1
#define SIGINT		2
#define SIGQUIT		3
#define SIGILL		4
#define SIGTRAP		5
#define SIGABRT		6
#define SIGBUS		7
#define SIGFPE		8
#define SIGKILL		9
#define SIGUSR1		10
#define SIGSEGV		11
#define SIGUSR2		12
#define SIGPIPE		13
#define SIGALRM		14
#define SIGTERM		15
#define SIGCHLD		17
#define SIGCONT		18
#define SIGSTOP		19
#define SIGTSTP		20
#define SIGURG		23
#define SIGWINCH	28
#define SIGIO		29
#define SIGPOLL		29
#define SIGRTMIN	32
#define SIGRTMAX	64

#define SI_USER		0
#define SI_KERNEL	0x80
#define SI_QUEUE	(-1)

#define POLL_IN		1
#define POLL_OUT	2
#define POLL_ERR	4
#define POLL_PRI	5
#define POLL_HUP	6

typedef struct {
	unsigned long sig[1];
} sigset_t;

struct kernel_siginfo {
	int si_signo;
	int si_errno;
	int si_code;
	pid_t si_pid;
	uid_t si_uid;
	int si_int;
};

typedef struct kernel_siginfo kernel_siginfo_t;

struct sigpending {
	sigset_t signal;
};

int valid_signal(unsigned long sig);
void clear_siginfo(kernel_siginfo_t *info);
void allow_signal(int sig);
void disallow_signal(int sig);

#endif
