// The constants of files, with their values on x86-64.

/** Open for reading only. Compare it with `f_flags & O_ACCMODE`. */
export const O_RDONLY: number = 0;
/** Open for writing only. */
export const O_WRONLY: number = 1;
/** Open for reading and writing. */
export const O_RDWR: number = 2;
/** The bits of `f_flags` that hold the access mode. */
export const O_ACCMODE: number = 3;
/** Create the file. Only `open` sees this flag. */
export const O_CREAT: number = 0o100;
/** Fail if the file exists. Only `open` sees this flag. */
export const O_EXCL: number = 0o200;
/** Do not take the device as the controlling terminal. Only `open` sees this flag. */
export const O_NOCTTY: number = 0o400;
/** Empty the file. Only `open` sees this flag, and a device must act on it by itself. */
export const O_TRUNC: number = 0o1000;
/** Write at the end. A device must act on it by itself. */
export const O_APPEND: number = 0o2000;
/** Fail with EAGAIN rather than sleep. */
export const O_NONBLOCK: number = 0o4000;
/** Another name for O_NONBLOCK. */
export const O_NDELAY: number = O_NONBLOCK;
/** The file wants a signal when it becomes ready. */
export const FASYNC: number = 0o20000;
/** Positions may pass 2 GiB. Every file has it. */
export const O_LARGEFILE: number = 0o100000;

/** In `f_mode`: the file is open for reading. */
export const FMODE_READ: number = 0x1;
/** In `f_mode`: the file is open for writing. */
export const FMODE_WRITE: number = 0x2;
/** In `f_mode`: the file can seek. */
export const FMODE_LSEEK: number = 0x4;
/** In `f_mode`: the file takes pread. */
export const FMODE_PREAD: number = 0x8;
/** In `f_mode`: the file takes pwrite. */
export const FMODE_PWRITE: number = 0x10;
/** In `f_mode`: the file has no position, and `ppos` is null. */
export const FMODE_STREAM: number = 0x200000;

/** Seek from the start. */
export const SEEK_SET: number = 0;
/** Seek from the current position. */
export const SEEK_CUR: number = 1;
/** Seek from the end. */
export const SEEK_END: number = 2;
/** Seeks to the next data at or after the offset. */
export const SEEK_DATA: number = 3;
/** Seeks to the next hole at or after the offset. The end of a file counts as one. */
export const SEEK_HOLE: number = 4;

/** The bits of a mode that hold the file's type. */
export const S_IFMT: number = 0o170000;
/** The type of a symbolic link. */
export const S_IFLNK: number = 0o120000;
/** The type of a regular file. */
export const S_IFREG: number = 0o100000;
/** The type of a block device. */
export const S_IFBLK: number = 0o060000;
/** The type of a directory. */
export const S_IFDIR: number = 0o040000;
/** The type of a character device. */
export const S_IFCHR: number = 0o020000;
/** The owner may read, write and execute. */
export const S_IRWXU: number = 0o700;
/** The owner may read. */
export const S_IRUSR: number = 0o400;
/** The owner may write. */
export const S_IWUSR: number = 0o200;
/** The owner may execute. */
export const S_IXUSR: number = 0o100;
/** The group may read. */
export const S_IRGRP: number = 0o040;
/** The group may write. */
export const S_IWGRP: number = 0o020;
/** The group may execute. */
export const S_IXGRP: number = 0o010;
/** Others may read. */
export const S_IROTH: number = 0o004;
/** Others may write. */
export const S_IWOTH: number = 0o002;
/** Others may execute. */
export const S_IXOTH: number = 0o001;
/** Everyone may read. */
export const S_IRUGO: number = 0o444;
/** Everyone may write. */
export const S_IWUGO: number = 0o222;
/** Everyone may execute. */
export const S_IXUGO: number = 0o111;
/** Everyone may read, write and execute. */
export const S_IRWXUGO: number = 0o777;
