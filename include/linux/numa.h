/* Memory nodes, of which there is one. */
#ifndef _LINUX_NUMA_H
#define _LINUX_NUMA_H

#include <linux/init.h>

#define NUMA_NO_NODE	(-1)

#endif
