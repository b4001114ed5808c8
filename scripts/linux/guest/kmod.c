// The `kmod` command line on real Linux: each subcommand is the system call it names, so one
// transcript runs on both kernels. insmod, rmmod, lsmod and dmesg are the real programs.
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define I386_NR_IOCTL 54
#define CHUNK 131072
#define UNMAPPED ((char *)0x1000)

static const char *verb, *mode = "rw", *store;
static int open_flags, no_newline, once, bad_address, compat, long_list;
static long long offset = -1;
static char buffer[16 << 20];

static _Noreturn void fail(const char *what)
{
	fprintf(stderr, "kmod %s: %s: %s\n", verb, what, strerror(errno));
	exit(1);
}

// A descriptor from `kmod open` lives in a holder process, recorded in /run/fd:N.
static int holder(const char *handle, int *fd)
{
	char path[64];
	int pid;
	snprintf(path, sizeof path, "/run/%s", handle);
	FILE *record = fopen(path, "r");
	if (!record || fscanf(record, "%d %d", &pid, fd) != 2) {
		errno = EBADF;
		fail(handle);
	}
	return syscall(SYS_pidfd_open, pid, 0);
}

static int open_file(const char *file, int flags)
{
	int fd;
	if (strncmp(file, "fd:", 3) == 0) {
		int process = holder(file, &fd);
		return syscall(SYS_pidfd_getfd, process, fd, 0);
	}
	if (open_flags & O_APPEND)
		flags &= ~O_TRUNC;
	fd = open(file, flags | open_flags);
	if (fd < 0)
		fail(file);
	return fd;
}

static int mode_flags(void)
{
	return !strcmp(mode, "r") ? O_RDONLY : !strcmp(mode, "w") ? O_WRONLY : O_RDWR;
}

static void do_open(char **arg)
{
	int fd = open_file(arg[0], mode_flags()), n = 3;
	char path[64];
	do
		snprintf(path, sizeof path, "/run/fd:%d", n++);
	while (access(path, F_OK) == 0);
	pid_t pid = fork();
	if (pid == 0) {
		close(STDIN_FILENO);
		close(STDOUT_FILENO);
		close(STDERR_FILENO);
		pause();
	}
	FILE *record = fopen(path, "w");
	fprintf(record, "%d %d\n", pid, fd);
	puts(path + strlen("/run/"));
}

static void do_close(char **arg)
{
	int fd;
	char path[64];
	struct pollfd exited = { holder(arg[0], &fd), POLLIN };
	syscall(SYS_pidfd_send_signal, exited.fd, SIGKILL, NULL, 0);
	poll(&exited, 1, -1);
	snprintf(path, sizeof path, "/run/%s", arg[0]);
	unlink(path);
}

static void emit(const char *bytes, size_t length)
{
	fwrite(bytes, 1, length, stdout);
	fflush(stdout);
}

static void do_cat(char **arg)
{
	for (; *arg; arg++) {
		int fd = open_file(*arg, O_RDONLY);
		ssize_t n;
		while ((n = read(fd, buffer, CHUNK)) > 0)
			emit(buffer, n);
		if (n < 0)
			fail(*arg);
		close(fd);
	}
}

static void do_read(char **arg)
{
	int fd = open_file(arg[0], O_RDONLY);
	char *to = bad_address ? UNMAPPED : buffer;
	size_t count = strtoul(arg[1], NULL, 0);
	ssize_t n = offset < 0 ? read(fd, to, count) : pread(fd, to, count, offset);
	if (n < 0)
		fail(arg[0]);
	emit(buffer, n);
}

static void do_write(char **arg)
{
	size_t length = arg[1] ? (size_t)sprintf(buffer, no_newline ? "%s" : "%s\n", arg[1])
			       : fread(buffer, 1, sizeof buffer, stdin);
	int fd = open_file(arg[0], O_WRONLY | O_TRUNC);
	size_t done = 0;
	do {
		char *from = bad_address ? UNMAPPED : buffer + done;
		ssize_t n = offset < 0 ? write(fd, from, length - done)
				       : pwrite(fd, from, length - done, offset + done);
		if (n < 0)
			fail(arg[0]);
		if (once)
			printf("%zd\n", n);
		done += n;
	} while (!once && done < length);
}

static void do_seek(char **arg)
{
	int whence = !arg[2] || !strcmp(arg[2], "set") ? SEEK_SET : !strcmp(arg[2], "cur") ? SEEK_CUR : SEEK_END;
	off_t position = lseek(open_file(arg[0], O_RDONLY), strtoll(arg[1], NULL, 0), whence);
	if (position == -1)
		fail(arg[0]);
	printf("%lld\n", (long long)position);
}

static void do_poll(char **arg)
{
	static const struct { short bit; const char *name; } events[] = {
		{ POLLIN, "IN" }, { POLLPRI, "PRI" }, { POLLOUT, "OUT" }, { POLLERR, "ERR" }, { POLLHUP, "HUP" },
	};
	struct pollfd file = { open_file(arg[0], O_RDONLY), POLLIN | POLLPRI | POLLOUT };
	const char *gap = "";
	poll(&file, 1, arg[1] ? atoi(arg[1]) : 0);
	for (size_t i = 0; i < ARRAY_SIZE(events); i++) {
		if (!(file.revents & events[i].bit))
			continue;
		printf("%s%s", gap, events[i].name);
		gap = " ";
	}
	puts(*gap ? "" : "none");
}

static unsigned ioctl_number(const char *text)
{
	char macro[8], type;
	unsigned nr, size = 0;
	if (sscanf(text, "%7[_IOWR]('%c',%u,%u)", macro, &type, &nr, &size) < 3)
		return strtoul(text, NULL, 0);
	return _IOC((strchr(macro, 'R') ? _IOC_READ : 0) | (strchr(macro, 'W') ? _IOC_WRITE : 0), type, nr, size);
}

// Packs TYPE:VALUE fields into `memory` as a C struct would hold them, or prints them from it.
static void fields(char **arg, char *memory, int print)
{
	for (size_t at = 0; *arg; arg++) {
		char *value = strchr(*arg, ':') + 1;
		int text = **arg == 'c';
		size_t size = text ? atoi(*arg + strlen("char")) : atoi(*arg + 1) / 8;
		uint64_t bits = text ? 0 : strtoull(value, NULL, 0);
		if (!text)
			at = (at + size - 1) / size * size;
		if (!print && text) {
			strncpy(memory + at, value, size);
		} else if (!print) {
			memcpy(memory + at, &bits, size);
		} else if (text) {
			printf("char%zu:%.*s\n", size, (int)size, memory + at);
		} else {
			int spare = 64 - 8 * size;
			bits = 0;
			memcpy(&bits, memory + at, size);
			if (**arg == 's')
				printf("s%zu:%ld\n", 8 * size, (int64_t)(bits << spare) >> spare);
			else
				printf("u%zu:%lu\n", 8 * size, bits);
		}
		at += size;
	}
}

static void do_ioctl(char **arg)
{
	int fd = open_file(arg[0], mode_flags()), by_pointer = arg[2] && strchr(arg[2], ':');
	unsigned cmd = ioctl_number(arg[1]);
	char *memory = mmap(NULL, 16384, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_32BIT, -1, 0);
	unsigned long value = bad_address ? (unsigned long)UNMAPPED
			      : by_pointer ? (unsigned long)memory
			      : arg[2] ? strtoul(arg[2], NULL, 0) : 0;
	int result;
	if (by_pointer)
		fields(arg + 2, memory, 0);
	if (compat) {
		asm volatile("int $0x80" : "=a"(result) : "a"(I386_NR_IOCTL), "b"(fd), "c"(cmd), "d"(value)
			     : "memory", "r8", "r9", "r10", "r11");
		if (result < 0) {
			errno = -result;
			result = -1;
		}
	} else {
		result = ioctl(fd, cmd, value);
	}
	if (result == -1)
		fail(arg[0]);
	printf("%d\n", result);
	if (by_pointer)
		fields(arg + 2, memory, 1);
}

static void do_mmap(char **arg)
{
	size_t length = strtoul(arg[1], NULL, 0);
	char *memory = mmap(NULL, length, PROT_READ | (store ? PROT_WRITE : 0), MAP_SHARED,
			    open_file(arg[0], store ? O_RDWR : O_RDONLY), offset < 0 ? 0 : offset);
	if (memory == MAP_FAILED)
		fail(arg[0]);
	if (store)
		memcpy(memory, store, strlen(store));
	emit(memcpy(buffer, memory, length), length);
}

static void list_one(const char *path, const char *name)
{
	struct stat st;
	char bits[11] = "", target[256] = "";
	if (!long_list) {
		puts(name);
		return;
	}
	lstat(path, &st);
	bits[0] = "?pc?d?b?-?l?s"[st.st_mode >> 12];
	for (int i = 0; i < 9; i++)
		bits[i + 1] = st.st_mode & (0400 >> i) ? "rwx"[i % 3] : '-';
	if (S_ISCHR(st.st_mode) || S_ISBLK(st.st_mode))
		printf("%s %u,%u %s\n", bits, major(st.st_rdev), minor(st.st_rdev), name);
	else if (readlink(path, target, sizeof target - 1) > 0)
		printf("%s 0 %s -> %s\n", bits, name, target);
	else
		printf("%s %ld %s\n", bits, S_ISDIR(st.st_mode) ? 0 : st.st_size, name);
}

static void do_ls(char **arg)
{
	struct dirent **entries;
	int count = scandir(arg[0], &entries, NULL, alphasort);
	if (count < 0 && errno != ENOTDIR)
		fail(arg[0]);
	if (count < 0)
		list_one(arg[0], arg[0]);
	for (int i = 0; i < count; i++) {
		const char *name = entries[i]->d_name;
		sprintf(buffer, "%s/%s", arg[0], name);
		if (strcmp(name, ".") && strcmp(name, ".."))
			list_one(buffer, name);
	}
}

static void do_mknod(char **arg)
{
	if (mknod(arg[0], (*arg[1] == 'b' ? S_IFBLK : S_IFCHR) | 0666, makedev(atoi(arg[2]), atoi(arg[3]))))
		fail(arg[0]);
}

static void do_rm(char **arg)
{
	if (unlink(arg[0]))
		fail(arg[0]);
}

static void do_sleep(char **arg)
{
	usleep(atof(arg[0]) * (strstr(arg[0], "ms") ? 1e3 : 1e6));
}

// Linux cannot tell when everything has come to rest, so this waits long enough.
static void do_settle(char **arg)
{
	sleep(1);
}

// `kmod irq N` and `kmod gpio get|set ...` are requests to board.c.
static void do_board(char **arg)
{
	int fd = open_file("/proc/board", O_RDWR), length = sprintf(buffer, "%s", verb);
	for (char **word = arg; *word; word++)
		length += sprintf(buffer + length, " %s", *word);
	if (write(fd, buffer, length) < 0)
		fail(arg[0]);
	emit(buffer, read(fd, buffer, CHUNK));
}

static void parse_options(int argc, char **argv)
{
	static const struct option options[] = {
		{ "nonblock", 0, &open_flags, O_NONBLOCK }, { "once", 0, &once, 1 },
		{ "bad-address", 0, &bad_address, 1 }, { "compat", 0, &compat, 1 },
		{ "offset", 1, NULL, 'o' }, { "mode", 1, NULL, 'm' }, { "write", 1, NULL, 'w' }, {},
	};
	int append = 0;
	for (int option; (option = getopt_long(argc, argv, "+anl", options, NULL)) != -1;) {
		switch (option) {
		case 'a': append = O_APPEND; break;
		case 'n': no_newline = 1; break;
		case 'l': long_list = 1; break;
		case 'o': offset = strtoll(optarg, NULL, 0); break;
		case 'm': mode = optarg; break;
		case 'w': store = optarg; break;
		case '?': exit(2);
		}
	}
	open_flags |= append;
}

int main(int argc, char **argv)
{
	static const struct { const char *name; void (*run)(char **); } verbs[] = {
		{ "cat", do_cat }, { "read", do_read }, { "write", do_write }, { "open", do_open },
		{ "close", do_close }, { "seek", do_seek }, { "poll", do_poll }, { "ioctl", do_ioctl },
		{ "mmap", do_mmap }, { "ls", do_ls }, { "mknod", do_mknod }, { "rm", do_rm },
		{ "sleep", do_sleep }, { "settle", do_settle }, { "irq", do_board }, { "gpio", do_board },
	};
	verb = argv[1];
	for (size_t i = 0; i < ARRAY_SIZE(verbs); i++) {
		if (strcmp(verb, verbs[i].name))
			continue;
		parse_options(argc - 1, argv + 1);
		verbs[i].run(argv + 1 + optind);
		return 0;
	}
	sprintf(buffer, "/real/%s", verb);
	execv(buffer, argv + 1);
	fail("no such subcommand");
}
