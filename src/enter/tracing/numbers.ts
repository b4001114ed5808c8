// The numbers of the system calls that the supervisor looks at or makes, on x86-64 and on arm64.
// arm64 has only the newer form of each: `openat`, and no `open`.

// biome-ignore format: a table
export const NUMBERS = {
  read: [0, 63], write: [1, 64], pread64: [17, 67], pwrite64: [18, 68], readv: [19, 65],
  writev: [20, 66], preadv: [295, 69], pwritev: [296, 70], preadv2: [327, 286], pwritev2: [328, 287],
  lseek: [8, 62], ioctl: [16, 29], fsync: [74, 82], fdatasync: [75, 83], ftruncate: [77, 46],
  fallocate: [285, 47], fadvise64: [221, 223], sendfile: [40, 71], splice: [275, 76],
  copy_file_range: [326, 285],

  open: [2], creat: [85], openat: [257, 56], openat2: [437, 437], close: [3, 57],
  close_range: [436, 436], dup: [32, 23], dup2: [33], dup3: [292, 24], fcntl: [72, 25],

  stat: [4], lstat: [6], fstat: [5, 80], newfstatat: [262, 79], statx: [332, 291], statfs: [137, 43],
  fstatfs: [138, 44], access: [21], faccessat: [269, 48], faccessat2: [439, 439], readlink: [89],
  readlinkat: [267, 78], getdents: [78], getdents64: [217, 61], getcwd: [79, 17], chdir: [80, 49],
  fchdir: [81, 50], execve: [59, 221], execveat: [322, 281], inotify_add_watch: [254, 27],
  getxattr: [191, 8], lgetxattr: [192, 9], fgetxattr: [193, 10], listxattr: [194, 11],
  llistxattr: [195, 12], setxattr: [188, 5], lsetxattr: [189, 6], fsetxattr: [190, 7],
  removexattr: [197, 14], lremovexattr: [198, 15], fremovexattr: [199, 16],

  mknod: [133], mknodat: [259, 33], mkdir: [83], mkdirat: [258, 34], rmdir: [84], unlink: [87],
  unlinkat: [263, 35], symlink: [88], symlinkat: [266, 36], link: [86], linkat: [265, 37],
  rename: [82], renameat: [264, 38], renameat2: [316, 276], truncate: [76, 45], chmod: [90],
  fchmod: [91, 52], fchmodat: [268, 53], chown: [92], lchown: [94], fchown: [93, 55],
  fchownat: [260, 54], utime: [132], utimes: [235], futimesat: [261], utimensat: [280, 88],
  bind: [49, 200],

  poll: [7], ppoll: [271, 73], select: [23], pselect6: [270, 72], epoll_create1: [291, 20],
  epoll_ctl: [233, 21], epoll_wait: [232], epoll_pwait: [281, 22], epoll_pwait2: [441, 441],

  mmap: [9, 222], munmap: [11, 215], mprotect: [10, 226], mremap: [25, 216],

  clone: [56, 220], clone3: [435, 435], vfork: [58], uname: [63, 160], prctl: [157, 167],
  seccomp: [317, 277], rt_sigtimedwait: [128, 137], rt_sigqueueinfo: [129, 138],
  getuid: [102, 174], geteuid: [107, 175], getgid: [104, 176], getegid: [108, 177],
  getresuid: [118, 148], getresgid: [120, 150], setuid: [105, 146], setgid: [106, 144],
  setreuid: [113, 145], setregid: [114, 143], setresuid: [117, 147], setresgid: [119, 149],
  setgroups: [116, 159],

  init_module: [175, 105], finit_module: [313, 273], delete_module: [176, 106], syslog: [103, 116],
  mount: [165, 40], umount2: [166, 39], pivot_root: [155, 41], chroot: [161, 51], reboot: [169, 142],
  kexec_load: [246, 104], kexec_file_load: [320, 294], swapon: [167, 224], swapoff: [168, 225],
  iopl: [172], ioperm: [173], name_to_handle_at: [303, 264], open_by_handle_at: [304, 265],
  io_setup: [206, 0], io_uring_setup: [425, 425], open_tree: [428, 428], move_mount: [429, 429],
  fsopen: [430, 430], fspick: [433, 433], mount_setattr: [442, 442],
} satisfies Record<string, [x64: number, arm64?: number]>;

export type CallName = keyof typeof NUMBERS;

/** The first call that is newer than this table. Any from here on could name a file unseen. */
export const FIRST_UNKNOWN = 451;
