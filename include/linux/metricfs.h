/* Counters for a collector. metricfs was proposed for Linux, and is not part of it. */
#ifndef _LINUX_METRICFS_H
#define _LINUX_METRICFS_H

#include <linux/module.h>

struct metric { /* private */ };
struct metricfs_subsys { /* private */ };
struct metric_emitter;

struct metricfs_subsys *metricfs_create_subsys(const char *name, struct metricfs_subsys *parent);
void metricfs_destroy_subsys(struct metricfs_subsys *subsys);
struct metric *metric_register(const char *name, struct metricfs_subsys *parent,
			       const char *description, const char *field0, const char *field1,
			       void (*callback)(struct metric_emitter *emitter), bool is_string,
			       bool is_cumulative, struct module *owner);
void metric_unregister(struct metric *metric);
void metric_emit_int_value(struct metric_emitter *emitter, s64 value, const char *key0,
			   const char *key1);
void metric_emit_str_value(struct metric_emitter *emitter, const char *value, const char *key0,
			   const char *key1);

#define METRIC_EMIT_INT	metric_emit_int_value
#define METRIC_EMIT_STR	metric_emit_str_value

/* Defines metric_init_NAME(parent) and metric_exit_NAME(). */
#define __METRIC_EXPORT(name, is_string, is_cumulative, ...) \
	static struct metric *__metric_##name; \
	static inline void metric_init_##name(struct metricfs_subsys *parent) \
	{ \
		__metric_##name = metric_register(#name, parent, __VA_ARGS__, is_string, \
						  is_cumulative, THIS_MODULE) ?: __metric_##name; \
	} \
	static inline void metric_exit_##name(void) \
	{ \
		metric_unregister(__metric_##name); \
		__metric_##name = NULL; \
	}

#define METRIC_EXPORT_INT(name, description, field0, field1, callback) \
	__METRIC_EXPORT(name, false, false, description, field0, field1, callback)
#define METRIC_EXPORT_COUNTER(name, description, field0, field1, callback) \
	__METRIC_EXPORT(name, false, true, description, field0, field1, callback)
#define METRIC_EXPORT_STR(name, description, field0, field1, callback) \
	__METRIC_EXPORT(name, true, false, description, field0, field1, callback)

#endif
