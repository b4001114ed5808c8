/* What csmith's programs include, for gcc's build and for kmod's alike. Both wrap signed
 * arithmetic, so only division and shifts need a guard. */
#ifdef __KMOD__
#include <linux/module.h>
#include <linux/printk.h>
#include <linux/types.h>
#define report printk
#define main run
int run(void);
module_init(run);
MODULE_LICENSE("GPL");
#else
#include <stdint.h>
#define report __builtin_printf
#endif

#define OPERATION(name, T, U, value) \
	static inline T safe_##name(T a, U b) { return value; }
#define BAD_DIVISOR(T) (b == 0 || ((T)-1 < 0 && b == (T)-1))
#define BAD_COUNT(T) (b < 0 || b >= 8 * sizeof(T))
#define OPERATIONS(T, s) \
	static inline T safe_unary_minus_func_##T##_##s(T a) { return -a; } \
	OPERATION(add_func_##T##_##s##_##s, T, T, a + b) \
	OPERATION(sub_func_##T##_##s##_##s, T, T, a - b) \
	OPERATION(mul_func_##T##_##s##_##s, T, T, a * b) \
	OPERATION(div_func_##T##_##s##_##s, T, T, BAD_DIVISOR(T) ? a : a / b) \
	OPERATION(mod_func_##T##_##s##_##s, T, T, BAD_DIVISOR(T) ? a : a % b) \
	OPERATION(lshift_func_##T##_##s##_s, T, int, BAD_COUNT(T) ? a : a << b) \
	OPERATION(lshift_func_##T##_##s##_u, T, unsigned, BAD_COUNT(T) ? a : a << b) \
	OPERATION(rshift_func_##T##_##s##_s, T, int, BAD_COUNT(T) ? a : a >> b) \
	OPERATION(rshift_func_##T##_##s##_u, T, unsigned, BAD_COUNT(T) ? a : a >> b)

OPERATIONS(int8_t, s)
OPERATIONS(int16_t, s)
OPERATIONS(int32_t, s)
OPERATIONS(int64_t, s)
OPERATIONS(uint8_t, u)
OPERATIONS(uint16_t, u)
OPERATIONS(uint32_t, u)
OPERATIONS(uint64_t, u)

/* The checksum is FNV-1a over each value's halves, whatever csmith calls it. */
static uint32_t crc32_context = 2166136261u;

static void transparent_crc(uint64_t value, const char *name, int verbose)
{
	crc32_context = (crc32_context ^ (uint32_t)value) * 16777619;
	crc32_context = (crc32_context ^ (uint32_t)(value >> 32)) * 16777619;
#ifdef VERBOSE
	report("%s %llx\n", name, (unsigned long long)value);
#endif
}

#define printf(...) ((void)0)
#define crc32_gentab() ((void)0)
#define platform_main_begin() ((void)0)
#define platform_main_end(checksum, verbose) report("checksum %x\n", (unsigned)(checksum))
