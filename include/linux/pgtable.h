/* How a mapping's pages are cached. */
#ifndef _LINUX_PGTABLE_H
#define _LINUX_PGTABLE_H

#include <linux/mm_types.h>

#define pgprot_noncached(prot) __pgprot_changed("pgprot_noncached", prot)
#define pgprot_device(prot) pgprot_noncached(prot)

#endif
