/* Parsing numbers. */
#ifndef _LINUX_KSTRTOX_H
#define _LINUX_KSTRTOX_H

#include <linux/compiler.h>

__must_check int kstrtoull(const char *s, unsigned int base, unsigned long long *res);
__must_check int kstrtoll(const char *s, unsigned int base, long long *res);
__must_check int kstrtoul(const char *s, unsigned int base, unsigned long *res);
__must_check int kstrtol(const char *s, unsigned int base, long *res);
__must_check int kstrtouint(const char *s, unsigned int base, unsigned int *res);
__must_check int kstrtoint(const char *s, unsigned int base, int *res);
__must_check int kstrtou64(const char *s, unsigned int base, u64 *res);
__must_check int kstrtos64(const char *s, unsigned int base, s64 *res);
__must_check int kstrtou32(const char *s, unsigned int base, u32 *res);
__must_check int kstrtos32(const char *s, unsigned int base, s32 *res);
__must_check int kstrtou16(const char *s, unsigned int base, u16 *res);
__must_check int kstrtos16(const char *s, unsigned int base, s16 *res);
__must_check int kstrtou8(const char *s, unsigned int base, u8 *res);
__must_check int kstrtos8(const char *s, unsigned int base, s8 *res);
__must_check int kstrtobool(const char *s, bool *res);
__must_check int kstrtoull_from_user(const char __user *s, size_t count, unsigned int base,
				     unsigned long long *res);
__must_check int kstrtoll_from_user(const char __user *s, size_t count, unsigned int base,
				    long long *res);
__must_check int kstrtoul_from_user(const char __user *s, size_t count, unsigned int base,
				    unsigned long *res);
__must_check int kstrtol_from_user(const char __user *s, size_t count, unsigned int base,
				   long *res);
__must_check int kstrtouint_from_user(const char __user *s, size_t count, unsigned int base,
				      unsigned int *res);
__must_check int kstrtoint_from_user(const char __user *s, size_t count, unsigned int base,
				     int *res);
__must_check int kstrtou16_from_user(const char __user *s, size_t count, unsigned int base,
				     u16 *res);
__must_check int kstrtos16_from_user(const char __user *s, size_t count, unsigned int base,
				     s16 *res);
__must_check int kstrtou8_from_user(const char __user *s, size_t count, unsigned int base, u8 *res);
__must_check int kstrtos8_from_user(const char __user *s, size_t count, unsigned int base, s8 *res);
__must_check int kstrtobool_from_user(const char __user *s, size_t count, bool *res);
__must_check int kstrtou64_from_user(const char __user *s, size_t count, unsigned int base,
				     u64 *res);
__must_check int kstrtos64_from_user(const char __user *s, size_t count, unsigned int base,
				     s64 *res);
__must_check int kstrtou32_from_user(const char __user *s, size_t count, unsigned int base,
				     u32 *res);
__must_check int kstrtos32_from_user(const char __user *s, size_t count, unsigned int base,
				     s32 *res);
unsigned long simple_strtoul(const char *, char **, unsigned int);
long simple_strtol(const char *, char **, unsigned int);
unsigned long long simple_strtoull(const char *, char **, unsigned int);
long long simple_strtoll(const char *, char **, unsigned int);

#endif
